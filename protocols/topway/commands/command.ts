import type { Source } from "../../../storage/source.js";
import { type Declare, declare } from "../../decoder/command.js";
import { closeFrame, openFrame, replyFrom, replyNumber } from "../../decoder/reply.js";
import type { SmartLcd } from "../smart-lcd.js";

export const command: Declare<SmartLcd> = declare;

/** A packet that holds bytes of a source. */
export function sendBytes(code: number, source: Source, offset: number, length: number): void {
  openFrame(code, length);
  replyFrom(source, offset, length);
  closeFrame();
}

/** The same, with a zero after them. */
export function sendText(code: number, source: Source, offset: number, length: number): void {
  openFrame(code, length + 1);
  replyFrom(source, offset, length);
  replyNumber(0, 1);
  closeFrame();
}
