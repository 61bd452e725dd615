// What the firmware and the tools agree on, once the escape is heard.

/** Goes before the first frame, so that a tool finds it among a protocol's replies. */
export const GREETING = "Polypanel!";
export const LONGEST_REQUEST = 1024;
/** A piece of a file. The link's ring holds it whole, so a slow erase loses nothing. */
export const LONGEST_PIECE = 4096;
/** A session ends after this many milliseconds without a request. */
export const PATIENCE = 3000;
/** The longest silence within a frame or a piece, in milliseconds. */
export const GAP = 500;
