// The constants of the picture format, which docs/asset-formats.md describes and picture.c mirrors.

/** "PI" and the version. */
export const MAGIC = 0x504901;
export const HEADER_SIZE = 10;
export const LONGEST_SIDE = 2048;

export const HAS_CLEAR = 1;
export const HAS_TRANSLUCENT = 2;

/** Rows are cut into strips this long, each decoded by itself and found through the index. */
export const STRIP = 128;
export const INDEX_ENTRY = 3;

/** Operations below this are entries of the picture's own table. */
export const TABLE_SIZE = 192;
export const OP_REPEAT = 0xc0;
export const OP_LITERAL = 0xe0;
export const OP_LONG_REPEAT = 0xfe;
export const OP_OPACITY = 0xff;
