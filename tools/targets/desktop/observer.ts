import type { FirmwareError } from "../target.js";
import type { Message } from "./messages.js";

/** Bytes of which only the start may have been kept. */
export interface Excerpt {
  length: number;
  start: Uint8Array;
}

export interface TracedCommand {
  offset: number;
  /** Its place among the protocol's active commands. */
  handler: number;
  values: number[];
  payload: Excerpt;
}

/** Follows the firmware's decoder. With one, errors come here and are not kept. */
export interface Observer {
  boot(): void;
  command(command: TracedCommand): void;
  /** With the bytes that the command took from the link as it ran, and where they ended. */
  commandEnd(stream: Excerpt, position: number): void;
  error(error: FirmwareError): void;
}

export function traceCommand({ values: [offset, handler, count, length], bytes }: Message): TracedCommand {
  const values = Array.from({ length: count }, (_, index) => bytes.readInt32LE(4 * index));
  return { offset, handler, values, payload: { length, start: bytes.subarray(4 * count) } };
}
