// The bits of Para1, which command 0xE0 sets (manual, 2.16).
export const NO_RELEASE_REPORTS = 0x80;
export const NO_REPEATS = 0x40;
export const NAVIGATES = 0x20;
export const TOUCH_LIGHTS = 0x10;
export const SILENT = 0x08;
export const TURNED = 0x04;
export const BEEPS_ON_BUTTONS_ONLY = 0x02;
export const PRESS_CODES = 0x01;
