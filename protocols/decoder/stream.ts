import type { Source } from "../../storage/source.js";

/** A length for a stream that only silence ends. */
export const UNTIL_SILENCE = -1;

/**
 * Takes the next bytes of the input as a source, for a command that holds a dialogue of its own. Reading waits for the
 * bytes, and the source ends early after `silence` milliseconds without one (4,000 if not given). What is left unread
 * is discarded when the next stream opens or the command ends.
 */
export const openStream = native<(length: number, silence?: number) => Source>("xs_stream_open");

/** Discards the rest of the stream, and says whether all of it came. A stream left open and short is an error. */
export const closeStream = native<() => boolean>("xs_stream_close");

/** The byte after the running command, which stays in the input; -1 if none comes within the time. No timer runs. */
export const peekByte = native<(milliseconds: number) => number>("xs_stream_peek");
