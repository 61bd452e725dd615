import { parseSetting } from "../../system/settings.js";
import type { Topic } from "../decoder/command.js";
import { byte, decimal, triple } from "../decoder/fields.js";
import { closeStream, openStream, peekByte } from "../decoder/stream.js";
import { command, DIGIT_ZERO, refuseInSet } from "./declare.js";
import type { Pen } from "./pen.js";

const CARRIAGE_RETURN = 0x0d;
/** In milliseconds. */
const TWO_BYTES_AT_ONE_BAUD = 20_000;

function setBaud(pen: Pen, rate: number): void {
  refuseInSet();
  const { link } = pen.device;
  if (link.kind !== "uart") return;
  parseSetting("baud", rate);
  if (peekByte(0) === CARRIAGE_RETURN) {
    // A line feed is on its way, still at the old rate.
    openStream(1);
    closeStream();
    peekByte(1 + Math.ceil(TWO_BYTES_AT_ONE_BAUD / link.parameter));
  }
  link.configure(rate);
}

export const linkCommands: Topic<Pen> = {
  title: "Host link",
  commands: [
    command("SB", "Baud rate, until power-off", [decimal], setBaud, {
      note: "300 to 921,600. No effect on I2C and SPI.",
    }),
    command("SB\0", "Baud rate, as the rest of a 32-bit number", [triple], setBaud),
    command(
      "SI2CA",
      "Store the I2C address, and use it at once",
      [byte],
      (pen, address) => {
        refuseInSet();
        const { settings, link } = pen.device;
        settings.set("digole.i2cAddress", address);
        if (link.kind === "i2c") link.configure(address);
      },
      { note: "1 to 127. Unlike a module, the display takes it over any link." },
    ),
    command("SPIMD", "Store the SPI mode, for the next power-on", [byte], (pen, mode) => {
      refuseInSet();
      pen.device.settings.set("digole.spiMode", mode >= DIGIT_ZERO ? mode - DIGIT_ZERO : mode);
    }),
  ],
};
