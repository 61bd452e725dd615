/** A board file as the firmware and the models see it: checked, and with every default filled in by tools/boards.ts. */
export interface Board {
  name: string;
  description: string;
  chip: "rp2040" | "esp32";
  flashBytes: number;
  panel: PanelWiring;
  /** Active high. */
  backlight: Pin;
  touch?: TouchWiring;
  host: HostWiring;
  /** Up to four, each closing to ground. */
  switches: Pin[];
  buzzer: Pin;
  /** An active buzzer makes its own tone and needs only a level. */
  activeBuzzer: boolean;
  /** Clever's PWM output. */
  pwm: Pin;
  /** Digole's DOUT, least significant bit first. */
  outputs: Pin[];
  /** Not from the file: the protocol that this image was built to switch to. */
  protocol?: string;
}

/** A GPIO number, or NO_PIN. */
export type Pin = number;
export const NO_PIN: Pin = -1;

/** Buses go by their datasheet numbers: SPI 0 or 1 on an RP2040, 2 or 3 on an ESP32. `out` is MOSI, `in` is MISO. */
export interface SpiWiring {
  bus: number;
  clock: Pin;
  out: Pin;
  in: Pin;
  select: Pin;
}

export interface I2cWiring {
  bus: number;
  data: Pin;
  clock: Pin;
}

export interface PanelWiring extends SpiWiring {
  dataCommand: Pin;
  reset: Pin;
  writeHertz: number;
  readHertz: number;
  /** How long CS takes to rise on this module. */
  deselectMicroseconds: number;
  /** The glass needs INVON to show true colours. */
  inverted: boolean;
  /** The glass has blue first. */
  bgr: boolean;
  /** The viewer sees memory column 319 on the left, as on most modules. */
  mirrored: boolean;
}

/** From the sensor's axes to the panel's upright portrait ones: swap first, then mirror. */
export interface TouchOrientation {
  swapXY: boolean;
  mirrorX: boolean;
  mirrorY: boolean;
}

export interface ResistiveWiring extends SpiWiring, TouchOrientation {
  controller: "xpt2046";
  hertz: number;
  /** The chip's PENIRQ. */
  interrupt: Pin;
  /** The least pressure that counts as a touch, from 1 to 4095. */
  threshold: number;
  /** The chip's own 2,500, unless the module ties VREF to its supply. */
  referenceMillivolts: number;
}

export interface CapacitiveWiring extends I2cWiring, TouchOrientation {
  controller: "ft6336" | "gt911";
  hertz: number;
  reset: Pin;
  interrupt: Pin;
}

export type TouchWiring = ResistiveWiring | CapacitiveWiring;

/** One link is open at a time, so links may share pins. `receive` and `transmit` are as the display sees them. */
export interface HostWiring {
  uart: { bus: number; receive: Pin; transmit: Pin; busy: Pin };
  i2c?: I2cWiring;
  spi?: { bus: number; clock: Pin; receive: Pin; transmit: Pin; select: Pin };
  /** Clever's INT output. */
  interrupt: Pin;
  /** Digole's PENIRQ output, low while the screen is touched. */
  penDown: Pin;
  /** Tied to ground at power-up, these choose their link over the stored setting. */
  i2cJumper: Pin;
  spiJumper: Pin;
}
