// Requests and answers are JSON in checked frames; see docs/control.md.

import { closeStream, openStream } from "../../protocols/decoder/stream.js";
import { readNumber, type Source } from "../../storage/source.js";
import { parseJson } from "../json.js";
import { GAP, LONGEST_REQUEST } from "./terms.js";

const CRC_SIZE = 4;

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
    return text && parseJson(text);
  } catch {
    return undefined;
  }
}

/** Waits for silence, so that the rest of a broken upload is never taken for commands. */
export function discardInput(): void {
  do openStream(256, GAP);
  while (closeStream());
}
