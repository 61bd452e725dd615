import { selectFont } from "../../graphics/text/font.js";
import { DIGOLE_FILES, DIGOLE_FLASH } from "../../storage/names.js";
import { resource, type Source } from "../../storage/source.js";
import { openSpace } from "../../storage/spaces.js";
import { abandonFile, appendFrom, beginFile, commitFile, openFile } from "../../storage/store.js";
import type { Topic } from "../decoder/command.js";
import { byte, streamed, triple, word, wordLowFirst } from "../decoder/fields.js";
import { command, isCurrent, isOlder, refuseInSet } from "./declare.js";
import type { Pen } from "./pen.js";

const BUILT_IN_FONTS = [6, 10, 18, 51, 120, 123];
const FIRST_USER_FONT = 200;
const USER_FONTS = 4;
const USER_FONT = `${DIGOLE_FILES}font/`;

/** Finding a resource by name takes as long as drawing six letters, so the pen remembers each. */
function builtInFont({ builtInFonts, defaultFont }: Pen, number: number): Source {
  builtInFonts[number] ||= BUILT_IN_FONTS.includes(number) ? resource(`digole-${number}.font`) : defaultFont;
  return builtInFonts[number] as Source;
}

function fontNumbered(pen: Pen, number: number): Source {
  const section = number - FIRST_USER_FONT;
  if (section < 0 || section >= USER_FONTS) return builtInFont(pen, number);
  const file = openFile(USER_FONT, section);
  if (!file) throw new Error(`no user font has been stored as ${number}`);
  return file;
}

/** The font that was there stays until the new one has arrived whole and is known to be sound. */
function saveUserFont(pen: Pen, section: number, length: number, font: Source): void {
  refuseInSet();
  if (section >= USER_FONTS) throw new Error(`there are only user font sections 0 to 3, not ${section}`);
  const old = openFile(USER_FONT, section);
  const draft = beginFile(USER_FONT + section);
  appendFrom(draft, font, 0, length);
  try {
    selectFont(draft, 0);
    commitFile(draft);
    if (pen.font === old) pen.font = draft;
  } finally {
    abandonFile(draft);
    pen.reloadFont();
  }
}

const fontData = streamed((_section, length) => length);
const SAVE_SUMMARY = "Store a u8glib font as user font 200 + section";

export const fontCommands: Topic<Pen> = {
  title: "Fonts",
  commands: [
    command("SF", "Select a font", [byte], (pen, number) => pen.setFont(fontNumbered(pen, number)), {
      note: "0, 6, 10, 18, 51, 120 and 123 are built in, and 200 to 203 are the user's. Any other number is font 0.",
    }),
    command("SFF", "Select the u8glib font at a flash address", [triple], (pen, address) =>
      pen.setFont(openSpace(DIGOLE_FLASH), address),
    ),
    command("SUF", SAVE_SUMMARY, [byte, word, fontData], saveUserFont, {
      when: isCurrent,
      note: "Each section takes up to 65,535 bytes.",
    }),
    command("SUF", SAVE_SUMMARY, [byte, wordLowFirst, fontData], saveUserFont, { when: isOlder }),
  ],
};
