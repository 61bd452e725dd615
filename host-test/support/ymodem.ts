import { packet } from "./topway.js";

export const UPLOAD = packet("96 55AA5AA5");
export const [ACK, NAK, INVITE, EOT, CANCEL] = ["06", "15", "43", "04", "18"];

/** A YMODEM block, with its CRC-16/XMODEM worked out a bit at a time. */
export function block(number: number, contents: string | Uint8Array, size = 128): Buffer {
  const data = Buffer.concat([Buffer.from(contents)], size);
  let crc = 0;
  for (const byte of data) {
    for (let bit = 7; bit >= 0; bit--) crc = ((crc << 1) & 0xffff) ^ ((crc >> 15) ^ ((byte >> bit) & 1) ? 0x1021 : 0);
  }
  return Buffer.from([size === 128 ? 1 : 2, number, 255 - number, ...data, crc >> 8, crc & 0xff]);
}

export const header = (path: string, size: number | string) => block(0, `${path}\0${size}`);
export const END_OF_BATCH = block(0, "");

/** What a sender sends for one file, short of the batch's end. */
export function blocksOf(path: string, bytes: Uint8Array): Buffer[] {
  const blocks = [header(path, bytes.length)];
  for (let at = 0; at < bytes.length; at += 1024) blocks.push(block(at / 1024 + 1, bytes.subarray(at), 1024));
  return [...blocks, Buffer.from(EOT, "hex")];
}
