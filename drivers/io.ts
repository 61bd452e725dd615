import type { Pin } from "./boards/board.js";

// The modes of port.h. Every pin function accepts NO_PIN: writes go nowhere and reads are high.
export const INPUT = 0;
export const INPUT_PULL_UP = 1;
export const OUTPUT_LOW = 2;
export const OUTPUT_HIGH = 3;

export const FULL_DUTY = 0xffff;

export const openPin = native<(pin: Pin, mode: 0 | 1 | 2 | 3) => void>("xs_io_open_pin");
export const writePin = native<(pin: Pin, high: boolean) => void>("xs_io_write_pin");
export const readPin = native<(pin: Pin) => boolean>("xs_io_read_pin");

/** Bit n is set if the nth pin is low. */
export const lowPins = native<(a: Pin, b: Pin, c: Pin, d: Pin) => number>("xs_io_low_pins");

/** The duty runs from 0 to FULL_DUTY. */
export const setPwm = native<(pin: Pin, hertz: number, duty: number) => void>("xs_io_set_pwm");

export const openSpi =
  native<(bus: number, clock: Pin, out: Pin, in_: Pin, select: Pin, hertz: number) => void>("xs_io_open_spi");

/** Sends `out` within one selection, and puts what came back into `into`. Up to 64 bytes. */
export const transferSpi = native<(out: Uint8Array, into: Uint8Array) => void>("xs_io_transfer_spi");

export const openI2c = native<(bus: number, data: Pin, clock: Pin, hertz: number) => void>("xs_io_open_i2c");

/** Sends `out`, then fills `into` after a repeated start. False if the device does not answer. */
export const transferI2c =
  native<(address: number, out: Uint8Array, into?: Uint8Array) => boolean>("xs_io_transfer_i2c");
