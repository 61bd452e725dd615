// Requests and answers are JSON in checked frames; see docs/control.md.

import { closeStream, openStream } from "../../protocols/decoder/stream.js";
import { readNumber, type Source } from "../../storage/source.js";

/** Goes before the first frame, so that a tool finds it among a protocol's replies. */
export const GREETING = "Polypanel!";
export const LONGEST_REQUEST = 1024;
/** A piece of a file. The link's ring holds it whole, so a slow erase loses nothing. */
export const LONGEST_PIECE = 4096;
/** A session ends after this many milliseconds without a request. */
export const PATIENCE = 3000;

const CRC_SIZE = 4;
/** The longest silence within a frame or a piece, in milliseconds. */
export const GAP = 500;

const sendText = native<(text: string) => void>("xs_control_send");
const receiveText = native<(source: Source, length: number) => string | undefined>("xs_control_receive");

export function send(message: unknown): void {
  sendText(JSON.stringify(message));
}

/** Undefined after silence, or for bytes that are not a frame. */
export function receive(patience: number): unknown {
  const length = readNumber(openStream(2, patience), 0, 2);
  if (!closeStream() || length > LONGEST_REQUEST) return undefined;
  const text = receiveText(openStream(length + CRC_SIZE, GAP), length);
  closeStream();
  try {
    return text && JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Waits for silence, so that the rest of a broken upload is never taken for commands. */
export function discardInput(): void {
  do openStream(256, GAP);
  while (closeStream());
}
