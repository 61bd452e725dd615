// Files 0x1E and 0x1B: buttons and keys that change the picture by themselves, and send the host a code.
import { FONTS } from "../../storage/names.js";
import { readByte, readNumber } from "../../storage/source.js";
import { type File, openFile } from "../../storage/store.js";
import { messageOf, report } from "../../system/diagnostics.js";
import { closeFrame, openFrame, replyFrom } from "../decoder/reply.js";
import { answer } from "./command.js";
import { drawCut } from "./cuts.js";
import { KEY_FILE, NONE, REPORT_FILE, TOUCH_FILE } from "./files.js";
import type { Terminal } from "./terminal.js";
import { PRESS_CODES } from "./working-mode.js";

/** The offset of the first record of file 0x1E that has this point of this picture, or -1. */
const findButton = native<(file: File, picture: number, x: number, y: number) => number>("xs_dwin_find_button");
/** The same for a key, in file 0x1B. */
const findKey = native<(file: File, picture: number, code: number) => number>("xs_dwin_find_key");

const RELEASE_CODE_REPORT = 0x78;
const PRESS_CODE_REPORT = 0x79;

// From these values on, a picture or a code means something else.
const PART_OF_PICTURE = 0xfe00;
const FIRST_INDEXED = 0xf000;
const INDEXED_REPORTS = 0x400;
const INDEXED_REPORT_SIZE = 256;

// Offsets in a record.
const BUTTON = { area: 2, next: 10, pressed: 12, code: 14 };
const KEY = { next: 4, picture: 6, area: 8, x: 16, y: 18, code: 20 };

/** A missing picture must not cost the host its report. */
function tolerating(draw: () => void): void {
  try {
    draw();
  } catch (error) {
    report(messageOf(error));
  }
}

function sendCode(reportCode: number, code: number): void {
  if (code >= NONE) return;
  const index = code - FIRST_INDEXED;
  if (index < 0 || index >= INDEXED_REPORTS) return answer(reportCode, code, 2);
  const file = openFile(FONTS, REPORT_FILE);
  const length = file === undefined ? -1 : readByte(file, index * INDEXED_REPORT_SIZE);
  if (file === undefined || length < 0) return report(`file 0x1A has no entry ${index}`);
  openFrame(reportCode, length);
  replyFrom(file, index * INDEXED_REPORT_SIZE + 1, length);
  closeFrame();
}

export default class Navigation {
  readonly #terminal: Terminal;
  #code = NONE;
  /** The button under the finger, and the picture that it belongs to. */
  #button?: { file: File; at: number; picture: number };

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  /** Whether there is a button there. */
  touch(x: number, y: number): boolean {
    const { picture } = this.#terminal;
    const file = openFile(FONTS, TOUCH_FILE);
    const at = file === undefined ? -1 : findButton(file, picture, x, y);
    if (file === undefined || at < 0) return false;
    this.#button = { file, at, picture };
    this.#code = readNumber(file, at + BUTTON.code, 2);
    const pressed = readNumber(file, at + BUTTON.pressed, 2);
    if (pressed < NONE) tolerating(() => drawButton(file, at, pressed));
    return true;
  }

  /** Whether the key has a meaning on this picture. */
  key(keyCode: number): boolean {
    const file = openFile(FONTS, KEY_FILE);
    const at = file === undefined ? -1 : findKey(file, this.#terminal.picture, keyCode);
    if (file === undefined || at < 0) return false;
    const field = (offset: number): number => readNumber(file, at + offset, 2);
    this.#code = field(KEY.code);
    tolerating(() => {
      const next = field(KEY.next);
      if (next < PART_OF_PICTURE) this.#terminal.showPicture(next);
      else if (next < NONE) drawCut(field(KEY.picture), file, at + KEY.area, field(KEY.x), field(KEY.y));
    });
    return true;
  }

  reportHeld(): void {
    if (this.#terminal.mode & PRESS_CODES) sendCode(PRESS_CODE_REPORT, this.#code);
  }

  release(): void {
    tolerating(() => this.#leaveButton());
    this.#button = undefined;
    sendCode(RELEASE_CODE_REPORT, this.#code);
    this.#code = NONE;
  }

  #leaveButton(): void {
    if (!this.#button) return;
    const { file, at, picture } = this.#button;
    // The host may have moved to another picture, or replaced the file, while the finger was down.
    if (picture !== this.#terminal.picture || readByte(file, at) < 0) return;
    const next = readNumber(file, at + BUTTON.next, 2);
    if (next < NONE) this.#terminal.showPicture(next);
    else if (readNumber(file, at + BUTTON.pressed, 2) < NONE) drawButton(file, at, picture);
  }
}

function drawButton(file: File, at: number, picture: number): void {
  const area = at + BUTTON.area;
  drawCut(picture, file, area, readNumber(file, area, 2), readNumber(file, area + 2, 2));
}
