import { type Declare, declare } from "../decoder/command.js";
import { closeFrame, openFrame, replyNumber } from "../decoder/reply.js";
import type { Terminal } from "./terminal.js";

export const command: Declare<Terminal> = declare;

/** What a command that changes stored data starts with, so that noise cannot. */
export const KEY = "55 AA 5A A5";
/** The letters O and K. */
export const OK = 0x4f4b;

/** Returns the length of a command's list, which may not be empty. */
export function listed(length: number): number {
  if (!length) throw new RangeError("malformed command: its list is empty");
  return length;
}

/** Sends a frame that holds one number. */
export function answer(code: number, value: number, size: 1 | 2 | 4): void {
  openFrame(code, size);
  replyNumber(value, size);
  closeFrame();
}
