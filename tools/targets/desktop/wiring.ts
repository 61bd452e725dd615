import type { Hardware } from "../../models/hardware.js";
import { type Answer, Kind, type Message, PinMode } from "./messages.js";

const FULL_DUTY = 0xffff;

/** Plays a message about a pin or a bus on the models. Returns the answer if it was a question. */
export function actOnWires(hardware: Hardware, { kind, values, bytes }: Message): Answer | undefined {
  const { pins } = hardware;
  const [first, second, third, fourth] = values;
  switch (kind) {
    case Kind.PinOpen:
      if (second >= PinMode.OutputLow) pins.setOutput(first, second === PinMode.OutputHigh);
      else pins.setInput(first, second === PinMode.InputPullUp);
      return;
    case Kind.PinWrite:
      if (pins.isOutput(first)) pins.setOutput(first, second !== 0);
      else hardware.violation(`pin ${first} is written while it is not an output`);
      return;
    case Kind.Pwm:
      pins.setPwm(first, { hertz: second, duty: third / FULL_DUTY });
      return;
    case Kind.SpiWrite:
      hardware.spi(first).exchange(bytes, second);
      return;
    case Kind.SpiFill:
      hardware.spi(first).repeat(third, fourth, second);
      return;
    case Kind.SpiExchange:
      return { bytes: hardware.spi(first).exchange(bytes, second) ?? new Uint8Array(bytes.length) };
    case Kind.I2c:
      return transferI2c(hardware, first, second, bytes, third);
    default:
      throw new Error(`the desktop port sent a message of unknown kind ${kind}`);
  }
}

function transferI2c(hardware: Hardware, number: number, address: number, out: Uint8Array, count: number): Answer {
  const bus = hardware.i2c(number);
  try {
    const writes = out.length > 0 || count === 0;
    if (writes && !(bus.start(address, false) && out.every((byte) => bus.write(byte)))) return { value: 0 };
    if (count > 0 && !bus.start(address, true)) return { value: 0 };
    return { value: 1, bytes: Uint8Array.from({ length: count }, () => bus.read()) };
  } finally {
    bus.stop();
  }
}
