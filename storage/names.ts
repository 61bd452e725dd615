// Every name and space in the store. A name that ends in "/" is a folder; a number or a path follows it.

export const LONGEST_NAME = 63;
export const MOST_FILES = 500;

/** The firmware's own small records. They can be written even when the store is full. */
export const SYSTEM = "system/";
export const SETTINGS = "system/settings";
/** The protocol that a firmware image last chose, so that it chooses only once. */
export const IMAGE_PROTOCOL = "system/image-protocol";
export const CALIBRATION = "system/calibration";

/** What a bundle holds, and an upload replaces as one set. */
export const ASSETS = "asset/";
export const PICTURES = "asset/picture/";
export const FONTS = "asset/font/";
/** Topway's projects are the folders THMT and THMT01 to THMT09. */
export const TOPWAY_PROJECTS = "asset/THMT";

/** What a protocol's own commands save. */
export const DIGOLE_FILES = "digole/";
export const TOPWAY_FILES = "topway/";
export const DWIN_FILES = "dwin/";

/** What the next boot removes, whatever its protocol. */
export const TEMPORARY = "temporary/";

/** A byte-addressed memory of 32 MB, in which only what was written takes room. There can be eight. */
export type Space = 0 | 1 | 2 | 3;

export const DIGOLE_FLASH: Space = 0;
export const DIGOLE_EEPROM: Space = 1;
export const TOPWAY_FLASH: Space = 2;
export const DWIN_MEMORY: Space = 3;
