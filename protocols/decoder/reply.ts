import { SCRATCH, stage, type Source } from "../../storage/source.js";

/** Sends a number, high byte first. */
export const replyNumber = native<(value: number, size: 1 | 2 | 3 | 4) => void>("xs_reply_number");

/** Sends exactly `length` bytes, with zeros for any past the source's end. */
export const replyFrom = native<(source: Source, offset: number, length: number) => void>("xs_reply_from");

/** Sends up to 256 bytes, or a string as UTF-8. */
export function reply(data: string | Uint8Array): void {
  replyFrom(SCRATCH, 0, stage(data));
}

/** Starts a frame that will hold `length` bytes after its code. Reply with those, then close it. */
export const openFrame = native<(code: number, length: number) => void>("xs_reply_open_frame");
export const closeFrame = native<() => void>("xs_reply_close_frame");
