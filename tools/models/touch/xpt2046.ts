import { NO_PIN, type ResistiveWiring } from "../../../drivers/boards/board.js";
import type { Finger, SpiDevice, Surroundings } from "../bus.js";
import type { Pins } from "../pins.js";
import { onSensor, type TouchController } from "./controller.js";

const [TEMP0, Y, BATTERY, Z1, Z2, X, AUX, TEMP1] = [0, 1, 2, 3, 4, 5, 6, 7];
const START = 0x80;
const EIGHT_BITS = 0x08;
const SINGLE_ENDED = 0x04;
const REFERENCE_ON = 0x02;
const CONVERTER_ON = 0x01;

/** Of the 12-bit converter. */
const STEPS = 4096;
const FASTEST_CLOCK = 2_500_000;
const REFERENCE_SETTLING = 500;
const X_PLATE_OHMS = 400;

/** An XPT2046 with its resistive film. */
export class Xpt2046Model implements SpiDevice, TouchController {
  connected = true;
  batteryVolts = 3.7;
  auxVolts = 1.25;
  celsius = 25;
  /** Between the plates, under the finger. A lighter touch has more. */
  touchOhms = 600;
  /** From a position along the film's axes, each 0 to 1, to the readings. A test may misplace the film. */
  film = (x: number, y: number): [number, number] => [200 + 3700 * x, 200 + 3700 * y];
  /** Added to each reading of the position. */
  noise = (): number => 0;

  #finger?: Finger;
  #power = 0;
  #referenceSince = 0;
  #shifter = 0;

  constructor(
    private readonly wiring: ResistiveWiring,
    private readonly pins: Pins,
    private readonly world: Surroundings,
  ) {
    pins.watch(wiring.select, () => (this.#shifter = 0));
    this.powerCycle();
  }

  get poweredDown(): boolean {
    return this.#power === 0;
  }

  powerCycle(): void {
    this.#power = 0;
    this.#drivePenInterrupt();
  }

  touch(finger: Finger | undefined): void {
    this.#finger = finger;
    this.#drivePenInterrupt();
  }

  exchange(bytes: Uint8Array, hertz: number): Uint8Array | undefined {
    const { select } = this.wiring;
    if (!this.connected || !this.pins.isOutput(select) || this.pins.level(select)) return;
    if (hertz > FASTEST_CLOCK) this.world.violation(`XPT2046: a clock of ${hertz} Hz is above ${FASTEST_CLOCK} Hz`);
    return bytes.map((byte) => {
      const out = this.#shifter >> 8;
      this.#shifter = (this.#shifter << 8) & 0xffff;
      if (byte & START) this.#control(byte);
      else if (byte) this.world.violation("XPT2046: a start bit falls inside a byte");
      return out;
    });
  }

  #control(byte: number): void {
    const reading = Math.max(0, Math.min(STEPS - 1, Math.floor(this.#convert((byte >> 4) & 7, byte))));
    // One busy clock, the result, then zeros.
    this.#shifter = (byte & EIGHT_BITS ? reading & 0xff0 : reading) << 3;
    if (byte & ~this.#power & REFERENCE_ON) this.#referenceSince = this.world.now();
    this.#power = byte & (REFERENCE_ON | CONVERTER_ON);
    this.#drivePenInterrupt();
  }

  #convert(channel: number, control: number): number {
    // The datasheet's typical diode: 600 mV at 25 °C, less 2.1 mV a degree. TEMP1 is higher by 1 mV for 2.573 K.
    const diode = 0.6 - 0.0021 * (this.celsius - 25);
    switch (channel) {
      case TEMP0:
        return this.#againstReference(diode, control);
      case TEMP1:
        return this.#againstReference(diode + (this.celsius + 273.15) / 2573, control);
      case BATTERY:
        return this.#againstReference(this.batteryVolts / 4, control);
      case AUX:
        return this.#againstReference(this.auxVolts, control);
      default:
        return this.#screen(channel);
    }
  }

  #againstReference(volts: number, control: number): number {
    if (!(control & SINGLE_ENDED)) this.world.violation("XPT2046: only the screen can be measured differentially");
    const settled = this.#power & REFERENCE_ON && this.world.now() - this.#referenceSince >= REFERENCE_SETTLING;
    return settled ? (volts * STEPS * 1000) / this.wiring.referenceMillivolts : STEPS - 1;
  }

  #screen(channel: number): number {
    if (!this.#finger) return channel === Z2 || channel === Y ? STEPS - 1 : 0;
    const [x, y] = this.film(...onSensor(this.#finger, this.wiring));
    if (channel === X) return x + this.noise();
    if (channel === Y) return y + this.noise();
    // The current runs from Y+ through part of each plate and the touch between them, to X-.
    const below = (X_PLATE_OHMS * x) / STEPS;
    const total = below + this.touchOhms + X_PLATE_OHMS * (1 - y / STEPS);
    return (STEPS * (channel === Z1 ? below : below + this.touchOhms)) / total;
  }

  #drivePenInterrupt(): void {
    const { interrupt } = this.wiring;
    const enabled = !(this.#power & CONVERTER_ON);
    if (interrupt !== NO_PIN) this.pins.drive(interrupt, !(this.#finger && enabled));
  }
}
