import { engine } from "../../build/engine.js";
import { picoSdk } from "../../build/rp2040-sdk.js";
import { buildOnPort } from "../../build/rp2040.js";
import { loadBoard } from "../../tools/boards.js";
import { Hardware } from "../../tools/models/hardware.js";
import { Rp2040Target } from "../../tools/targets/rp2040/index.js";

const board = loadBoard("pico");

async function build() {
  const [xs, sdk] = await Promise.all([engine(), picoSdk()]);
  return buildOnPort([xs.ours("host-test/firmware/rp2040-probe.c", ...sdk.flags)], board);
}
let built: ReturnType<typeof build> | undefined;
export const probeFirmware = () => (built ??= build());

/** Text stands for its characters. */
export type Piece = string | number | Iterable<number>;

export function bytesOf(...pieces: Piece[]) {
  const spread = (piece: Piece) => (typeof piece === "string" ? Buffer.from(piece) : piece);
  return Uint8Array.from(pieces.map(spread).flatMap((piece) => (typeof piece === "number" ? piece : [...piece])));
}

export function bigEndian(value: number, size: number) {
  return Array.from({ length: size }, (_, index) => (value >>> (8 * (size - 1 - index))) & 0xff);
}

/** The `s` command with a stream of this length, and the reply that it must get. */
export function weighing(length: number) {
  const stream = Array.from({ length }, (_, index) => (index * 7 + (index >> 8)) & 0xff);
  const weight = stream.reduce((sum, byte) => (Math.imul(sum, 31) + byte) | 0, 0);
  return { command: bytesOf("s", bigEndian(length, 3), stream), reply: bigEndian(weight, 4) };
}

/** Boots host-test/firmware/rp2040-probe.c. */
export async function probe(link: "uart" | "i2c" | "spi" = "uart", parameter = 0) {
  const hardware = new Hardware(board);
  hardware.flash.bytes.set([["uart", "i2c", "spi"].indexOf(link), parameter]);
  const target = new Rp2040Target(hardware, await probeFirmware());
  await target.boot();
  await target.settle();
  const send = async (...pieces: Piece[]) => {
    const before = hardware.line.replies.length;
    hardware.line.send(bytesOf(...pieces));
    await target.settle();
    return [...hardware.line.reply.subarray(before)];
  };
  return { hardware, target, send };
}
