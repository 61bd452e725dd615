import type { Pwm } from "../../models/pins.js";
import { Peripheral, type Soc } from "./peripheral.js";

export const PIN_COUNT = 30;
export const PIN_FUNCTION = { spi: 1, uart: 2, i2c: 3, pwm: 4, pio1: 7 } as const;

/** Keeps the PWM registers, and tells what they amount to; rp2040js would run every period. */
class PwmSlices extends Peripheral {
  readonly #registers = Array.from({ length: 8 }, () => [0, 1 << 4, 0, 0, 0xffff]).flat();

  override readUint32(offset: number): number {
    return this.#registers.at(offset / 4) ?? super.readUint32(offset);
  }

  override writeUint32(offset: number, value: number): void {
    if (offset / 4 >= this.#registers.length) super.writeUint32(offset, value);
    this.#registers[offset / 4] = value;
  }

  signalOn(pin: number): Pwm {
    const [control, divider, , levels, top] = this.#registers.slice(((pin >> 1) & 7) * 5);
    const level = (levels >>> (pin & 1 ? 16 : 0)) & 0xffff;
    if (!(control & 1)) return { hertz: 0, duty: 0 };
    return { hertz: (this.rp2040.clkSys * 16) / divider / (top + 1), duty: Math.min(1, level / (top + 1)) };
  }
}

/** Joins the pins of rp2040js to the board's. */
export class Gpio {
  readonly #slices: PwmSlices;
  /** The pins that each function has, as masks. */
  readonly #assigned = new Int32Array(32);

  constructor(private readonly soc: Soc) {
    this.#slices = new PwmSlices(soc, 0x40050000, "PWM");
  }

  /** Whether one of these pins has the function. */
  connects(pinFunction: number, pins: number): boolean {
    return (this.#assigned[pinFunction] & pins) !== 0;
  }

  get levels(): number {
    let levels = 0;
    for (let pin = 0; pin < PIN_COUNT; pin++)
      if (this.soc.rp2040.gpio[pin].inputEnable && this.soc.hardware.pins.level(pin)) levels |= 1 << pin;
    return levels;
  }

  refreshPwm(): void {
    this.refresh(this.#assigned[PIN_FUNCTION.pwm]);
  }

  /** Follows a write that may have given a pin another function. */
  reassign(pin: number): void {
    if (pin < 0 || pin >= PIN_COUNT) return;
    const { functionSelect } = this.soc.rp2040.gpio[pin];
    this.#assigned.forEach((pins, index) => {
      this.#assigned[index] = index === functionSelect ? pins | (1 << pin) : pins & ~(1 << pin);
    });
    this.refresh(1 << pin);
  }

  /** Shows the board what these pins do now. */
  refresh(mask: number): void {
    const { pins } = this.soc.hardware;
    for (; mask; mask &= mask - 1) {
      const pin = 31 - Math.clz32(mask & -mask);
      const pad = this.soc.rp2040.gpio[pin];
      if (pad.functionSelect === PIN_FUNCTION.pwm) this.#showPwm(pin);
      else if (pad.outputEnable) pins.setOutput(pin, pad.outputValue);
      else pins.setInput(pin, pad.pullupEnabled);
    }
  }

  #showPwm(pin: number): void {
    const { pins } = this.soc.hardware;
    const [before, now] = [pins.pwm(pin), this.#slices.signalOn(pin)];
    if (now.hertz !== before.hertz || now.duty !== before.duty) pins.setPwm(pin, now);
  }
}
