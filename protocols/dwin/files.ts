import { DWIN_FILES, FONTS, PICTURES } from "../../storage/names.js";
import { type File, openFile } from "../../storage/store.js";
import { hex } from "../../system/diagnostics.js";

export const KEY_CODES_FILE = DWIN_FILES + "keys";

// The configuration files, which are stored as libraries.
export const REPORT_FILE = 0x1a;
export const KEY_FILE = 0x1b;
export const GROUP_FILE = 0x1c;
export const ICON_FILE = 0x1d;
export const TOUCH_FILE = 0x1e;

/** In a table of records, a picture or a code from this value on stands for none. */
export const NONE = 0xff00;

export function pictureFile(id: number): File {
  const file = openFile(PICTURES, id);
  if (file === undefined) throw new Error(`there is no picture ${id}`);
  return file;
}

export function configurationFile(id: number): File {
  const file = openFile(FONTS, id);
  if (file === undefined) throw new Error(`there is no configuration file ${hex(id, 2)}`);
  return file;
}
