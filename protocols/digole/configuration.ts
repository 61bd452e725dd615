import Modules from "modules";
import { DIGOLE_FILES } from "../../storage/names.js";
import type { Source } from "../../storage/source.js";
import { saveFileFrom } from "../../storage/store.js";
import { parseSetting, type Settings } from "../../system/settings.js";
import type { Topic } from "../decoder/command.js";
import { byte, bytes, decimal, streamed, triple, word, wordLowFirst } from "../decoder/fields.js";
import { closeStream, openStream, peekByte } from "../decoder/stream.js";
import { command, isCurrent, isOlder, isOn, OLDER_SET_BYTES, refuseInSet } from "./declare.js";
import type { Pen } from "./pen.js";
import type startScreen from "./start-screen.js";

export const START_SCREEN = `${DIGOLE_FILES}start`;

const CARRIAGE_RETURN = 0x0d;
/** In milliseconds. */
const TWO_BYTES_AT_ONE_BAUD = 20_000;

export function showStartScreen(pen: Pen, picture: boolean, configuration: boolean): void {
  (Modules.importNow("protocols/digole/start-screen") as typeof startScreen)(pen, picture, configuration);
}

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

function saveStartScreen(_pen: Pen, length: number, screen: Source): void {
  refuseInSet();
  saveFileFrom(START_SCREEN, screen, 0, length);
}

/** Libraries from 2017 on send this length high byte first, even to a module that wants it the other way. */
function olderLength(lowFirst: number): number {
  return lowFirst > OLDER_SET_BYTES ? Math.min(lowFirst, (lowFirst >> 8) | ((lowFirst & 0xff) << 8)) : lowFirst;
}

/** The eight bytes that set up an ST7565 are optional, but always start with A6 or A7. */
function adapterBytes(chip: number): number {
  const kind = chip & 0x0f;
  if (kind === 4) return 3;
  return (kind === 2 || kind === 3) && peekByte(50) >> 1 === 0xa6 >> 1 ? 8 : 0;
}

function store(settings: Settings, key: "digole.startScreen" | "digole.showConfig", flag: number): void {
  refuseInSet();
  settings.set(key, isOn(flag) ? "on" : "off");
}

const ignore = (): void => {};
const otherGlass = { note: "No effect: it addresses another kind of glass." };

export const configurationCommands: Topic<Pen> = {
  title: "Configuration",
  commands: [
    command("SB", "Baud rate, until power-off", [decimal], setBaud, { note: "300 to 921,600." }),
    command("SB\0", "Baud rate, as the rest of a 32-bit number", [triple], setBaud),
    command("SI2CA", "Store the I2C address, and use it at once", [byte], (pen, address) => {
      refuseInSet();
      const { settings, link } = pen.device;
      settings.set("digole.i2cAddress", address);
      if (link.kind === "i2c") link.configure(address);
    }),
    command("SPIMD", "Store the SPI mode, for the next power-on", [byte], (pen, mode) => {
      refuseInSet();
      pen.device.settings.set("digole.spiMode", mode >= 0x30 ? mode - 0x30 : mode);
    }),
    command("SSS", "Store the start screen", [word, streamed((length) => length)], saveStartScreen, {
      when: isCurrent,
    }),
    command(
      "SSS",
      "Store the start screen",
      [wordLowFirst, streamed(olderLength)],
      (pen, length, screen) => saveStartScreen(pen, olderLength(length), screen),
      { when: isOlder, note: "A length above 2,048 is read high byte first, if that is less." },
    ),
    command(
      "DSS",
      "Store whether the start screen shows at power-on",
      [byte],
      (pen, shown) => {
        store(pen.device.settings, "digole.startScreen", shown);
        if (isOn(shown) && isOlder(pen.device.settings)) showStartScreen(pen, true, false);
      },
      { note: "Before V4.0, 1 also shows it now." },
    ),
    command("DC", "Store whether the link's settings show at power-on", [byte], (pen, shown) =>
      store(pen.device.settings, "digole.showConfig", shown),
    ),
    command("DOUT", "Put a byte on the board's digital outputs", [byte], (pen, bits) => pen.device.outputs.write(bits)),
    command("MCD", "Send an opcode to the ST7796S", [byte], (pen, opcode) => pen.device.panel.command(opcode), {
      note: "[The panel](../panel.md) says which are refused.",
    }),
    command("MDT", "Send a parameter or pixel byte to the ST7796S", [byte], (pen, data) => pen.device.panel.data(data)),
    command("FS", "Hold or release a monochrome module's frame buffer", [byte], ignore, {
      note: "No effect, as on Digole's colour modules: there is no frame buffer.",
    }),
    command("CT", "Contrast of an ST7565", [byte], ignore, otherGlass),
    command("STCR", "Columns, rows and addresses of a character LCD", [bytes(6)], ignore, otherGlass),
    command("SLCD", "Controller of a monochrome LCD", [byte, streamed(adapterBytes)], ignore, {
      note: `${otherGlass.note} 4 takes three more bytes; 2 and 3 take eight if the first is A6 or A7.`,
    }),
  ],
};
