import { nextFile } from "../../../storage/store.js";
import { byte, word } from "../../decoder/fields.js";
import { CODE_PAGE, CODE_PAGES, COUNTRY, within } from "../addresses.js";
import { NUMBER_ELEMENT, STRING_ELEMENT } from "../pages/format.js";
import { projectFolder, sendNumber } from "../smart-lcd.js";
import { command } from "./command.js";

const TRANSPARENT = -1;
const LAST_PROJECT = 9;

const elementKind = (kind: number): number => within("the kind of element", kind, STRING_ELEMENT, NUMBER_ELEMENT);

export const pageCommands = {
  title: "Pages",
  commands: [
    command("70", "Show a page", [word], (lcd, page) => lcd.pages.show(page)),
    command("32", "Read the page's number", [], (lcd) => sendNumber(0x32, lcd.pages.current, 2)),
    command("E1", "Start another project", [byte], (lcd, project) => {
      within("the project", project, 0, LAST_PROJECT);
      if (project && !nextFile(projectFolder(project))) throw new Error(`project ${project} is not stored`);
      lcd.openProject(project);
    }),
    command(
      "7E",
      "Colour a string or number",
      [byte, word, byte, byte, word],
      (lcd, kind, page, id, _reserved, color) => lcd.pages.setColor(elementKind(kind), page, id, false, color),
    ),
    command(
      "7F",
      "Colour the background of a string or number",
      [byte, word, byte, byte, word],
      (lcd, kind, page, id, transparent, color) =>
        lcd.pages.setColor(
          elementKind(kind),
          page,
          id,
          true,
          within("the mode", transparent, 0, 1) ? TRANSPARENT : color,
        ),
    ),
    command("E7", "Choose the country set and the code page", [byte, byte], (lcd, country, codePage) => {
      // Checked first, so that a refusal changes neither.
      within("the code page", codePage, 1, CODE_PAGES);
      lcd.registers.write(COUNTRY, country);
      lcd.registers.write(CODE_PAGE, codePage);
    }),
    command("E8 55 AA 5A A5", "Suspend or resume drawing and the touch keys", [byte], (lcd, suspended) =>
      lcd.suspend(within("the mode", suspended, 0, 1) === 1),
    ),
  ],
};
