// The byte layout of drivers/ports/desktop/desktop_channel.c. Both ends run on one machine, taken as little-endian.
import type { Hardware } from "../../models/hardware.js";

export enum Kind {
  Ready,
  Report,
  End,
  PinOpen,
  PinWrite,
  Pwm,
  SpiWrite,
  SpiFill,
  Link,
  Send,
  Command,
  CommandEnd,
  Boot,
  Wait,
  SpiExchange,
  I2c,
  FlashErase,
  FlashProgram,
}

// From port.h.
export enum Reset {
  PowerOn,
  Watchdog,
  Requested,
  Crash,
}
export enum PinMode {
  Input,
  InputPullUp,
  OutputLow,
  OutputHigh,
}
export const BOOT_TRACING = 0x100;
export const RING_SIZE = 16384;

export interface Message {
  time: number;
  kind: Kind;
  values: [number, number, number, number];
  bytes: Buffer;
  commands: number;
  lostBytes: number;
  released: number;
}

export interface Answer {
  value?: number;
  bytes?: Uint8Array;
}

const MESSAGE_HEADER = 48;
const ANSWER_HEADER = 40;
/** An answer has a bit for the level of each. */
const PINS = 64;

/** Appends the whole messages at the start of `data` to `messages`, and returns the rest. */
export function decodeMessages(data: Buffer, messages: Message[]): Buffer {
  let at = 0;
  const word = (index: number): number => data.readUInt32LE(at + 8 + 4 * index);
  while (at + MESSAGE_HEADER <= data.length) {
    const end = at + MESSAGE_HEADER + word(5);
    if (end > data.length) break;
    messages.push({
      time: data.readDoubleLE(at),
      kind: word(0),
      values: [word(1), word(2), word(3), word(4)],
      bytes: data.subarray(at + MESSAGE_HEADER, end),
      commands: word(6),
      lostBytes: word(7),
      released: word(8),
    });
    at = end;
  }
  return data.subarray(at);
}

export function encodeAnswer(answer: Answer, { clock, pins }: Hardware, horizon: number, arrived: number[]): Buffer {
  const count = answer.bytes?.length ?? 0;
  const data = Buffer.allocUnsafe(ANSWER_HEADER + count + arrived.length).fill(0, 0, ANSWER_HEADER);
  data.writeDoubleLE(clock.now, 0);
  data.writeDoubleLE(horizon, 8);
  for (let pin = 0; pin < PINS; pin++) if (pins.level(pin)) data[16 + (pin >> 3)] |= 1 << (pin & 7);
  data.writeUInt32LE(answer.value ?? 0, 24);
  data.writeUInt32LE(count, 28);
  data.writeUInt32LE(arrived.length, 32);
  if (answer.bytes) data.set(answer.bytes, ANSWER_HEADER);
  data.set(arrived, ANSWER_HEADER + count);
  return data;
}
