// The constants of the bundle format, which docs/asset-formats.md describes.

export const BUNDLE_MAGIC = "PPAB";
export const BUNDLE_VERSION = 1;
export const BUNDLE_HEADER_SIZE = 12;
export const BUNDLE_CRC_SIZE = 4;
/** The first entry has this name, and holds the settings as JSON. */
export const SETTINGS_ENTRY = "settings";
