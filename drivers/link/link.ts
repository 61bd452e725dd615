import { report } from "../../system/diagnostics.js";
import type { Settings, SettingValue } from "../../system/settings.js";
import { delay } from "../../system/time.js";
import { NO_PIN, type HostWiring, type Pin } from "../boards/board.js";
import { INPUT_PULL_UP, openPin, readPin } from "../io.js";

// port_link_kind of port.h.
const UART = 0;
const I2C_TARGET = 1;
const SPI_TARGET = 2;

export type LinkKind = SettingValue<"link">;

const open =
  native<
    (
      kind: number,
      parameter: number,
      bus: number,
      receive: Pin,
      transmit: Pin,
      clock: Pin,
      select: Pin,
      busy: Pin,
      attention: Pin,
    ) => void
  >("xs_link_open");
const configure = native<(parameter: number) => void>("xs_link_configure");

function grounded(jumper: Pin): boolean {
  if (jumper === NO_PIN) return false;
  openPin(jumper, INPUT_PULL_UP);
  delay(1);
  return !readPin(jumper);
}

function chooseKind(wiring: HostWiring, settings: Settings): LinkKind {
  const kind = grounded(wiring.i2cJumper) ? "i2c" : grounded(wiring.spiJumper) ? "spi" : settings.get("link");
  if (wiring[kind]) return kind;
  report(`this board has no ${kind} link, so it listens on the UART`);
  return "uart";
}

/** The connection to the host. Its bytes take the way through host_link.c. */
export class Link {
  readonly kind: LinkKind;
  /** The baud rate, the I2C address or the SPI mode. */
  parameter: number;

  constructor(wiring: HostWiring, settings: Settings) {
    const { uart, i2c, spi, interrupt } = wiring;
    this.kind = chooseKind(wiring, settings);
    if (i2c && this.kind === "i2c") {
      this.parameter = settings.get("digole.i2cAddress");
      open(I2C_TARGET, this.parameter, i2c.bus, i2c.data, NO_PIN, i2c.clock, NO_PIN, NO_PIN, NO_PIN);
    } else if (spi && this.kind === "spi") {
      const digole = settings.get("protocol") === "digole";
      this.parameter = digole ? settings.get("digole.spiMode") : 0;
      // Where INT and PENIRQ are one pin, it is PENIRQ to a Digole host.
      const attention = digole && interrupt === wiring.penDown ? NO_PIN : interrupt;
      open(SPI_TARGET, this.parameter, spi.bus, spi.receive, spi.transmit, spi.clock, spi.select, NO_PIN, attention);
    } else {
      this.parameter = settings.get("baud");
      open(UART, this.parameter, uart.bus, uart.receive, uart.transmit, NO_PIN, NO_PIN, uart.busy, NO_PIN);
    }
  }

  /** Leaves a link that has no baud rate alone. */
  setBaud(baud: number): void {
    if (this.kind === "uart") this.configure(baud);
  }

  /** Lets queued replies leave first. */
  configure(parameter: number): void {
    if (parameter !== this.parameter) configure((this.parameter = parameter));
  }
}
