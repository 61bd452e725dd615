import { PAYLOAD } from "../../storage/source.js";
import { saveFileFrom } from "../../storage/store.js";
import { baudOfCode, codeOfBaud, LAST_BAUD_CODE } from "../baud-codes.js";
import type { Topic } from "../decoder/command.js";
import { byte, bytes } from "../decoder/fields.js";
import { closeFrame, openFrame, reply, replyNumber } from "../decoder/reply.js";
import { answer, command, KEY, OK } from "./command.js";
import { KEY_CODES_FILE } from "./files.js";
import { BRIGHTEST } from "./lighting.js";
import type { Terminal } from "./terminal.js";

const VERSION = "OK_V1.0";
/** The width and height for each panel id, as STONE's library has them. */
// prettier-ignore
const PANELS = Uint16Array.of(
  320, 240, 480, 272, 640, 480, 800, 480, 800, 600, 240, 320, 272, 480,
  480, 640, 480, 800, 600, 800, 1024, 768, 768, 1024, 1024, 600, 600, 1024);
const SMALLEST_PORTRAIT = 5;
const BEEP_UNIT = 10;

/** The largest panel that fits the screen, so that all that a host draws can be seen. */
function panelId({ canvas: { width, height } }: Terminal): number {
  let best = width < height ? SMALLEST_PORTRAIT : 0;
  for (let id = 0; 2 * id < PANELS.length; id++) {
    const fits = PANELS[2 * id] <= width && PANELS[2 * id + 1] <= height;
    if (fits && PANELS[2 * id] * PANELS[2 * id + 1] > PANELS[2 * best] * PANELS[2 * best + 1]) best = id;
  }
  return best;
}

/** -1 for a rate that the module would get from its jumper. */
function baudCode({ device }: Terminal): number {
  return codeOfBaud(device.settings.get("baud"));
}

function setWorkingMode(terminal: Terminal, panel: number, baud: number, mode: number): void {
  if (baud > LAST_BAUD_CODE) throw new RangeError("the baud rate's code is 0 to 7");
  const { settings, link } = terminal.device;
  const newRate = baudCode(terminal) >= 0 && baudCode(terminal) !== baud;
  if (newRate) settings.change({ baud: baudOfCode(baud), "dwin.mode": mode });
  else settings.set("dwin.mode", mode);
  terminal.applyMode(mode);
  openFrame(0xe0, 5);
  replyNumber(OK, 2);
  replyNumber((panel << 16) | (baud << 8) | mode, 3);
  closeFrame();
  if (newRate) link.setBaud(baudOfCode(baud));
}

function calibrate(terminal: Terminal): void {
  if (terminal.calibrating) throw new Error("calibration is running already");
  terminal.calibrating = true;
  // Touches on the crosses reach no listener, so they could not wake the backlight.
  terminal.lighting.automate(false);
  try {
    const calibrated = terminal.device.touch.calibrate();
    if (terminal.backdrop) terminal.showPicture(terminal.picture);
    if (calibrated) answer(0xe4, OK, 2);
  } finally {
    terminal.calibrating = false;
    terminal.applyMode(terminal.mode);
  }
}

export const system: Topic<Terminal> = {
  title: "The module",
  commands: [
    command("00", "Handshake", [], (terminal) => {
      openFrame(0x00, VERSION.length + 5);
      reply(VERSION);
      const baud = baudCode(terminal);
      replyNumber(panelId(terminal), 1);
      replyNumber(baud < 0 ? LAST_BAUD_CODE : baud, 1);
      replyNumber(terminal.mode, 1);
      replyNumber(terminal.picture, 2);
      closeFrame();
    }),
    command(`E0 ${KEY}`, "Set and store the baud rate and the working mode", [byte, byte, byte], setWorkingMode),
    command(`E4 ${KEY}`, "Calibrate the touch panel", [], calibrate),
    command(`E5 ${KEY}`, "Set and store the keys' codes", [bytes(64)], (_, codes) => {
      saveFileFrom(KEY_CODES_FILE, PAYLOAD, 0, codes);
    }),

    command("5E", "Backlight off", [], ({ lighting }) => lighting.set(0)),
    command(
      `5E ${KEY}`,
      "Set and store how touches and keys control the backlight",
      [byte, byte, byte],
      ({ lighting }, awake, idle, halfSeconds) => lighting.setTiming(awake, idle, halfSeconds),
    ),
    command("5F", "Backlight full", [], ({ lighting }) => lighting.set(BRIGHTEST)),
    command("5F", "Backlight level, 0 to 63", [byte], ({ lighting }, level) => lighting.set(level)),

    command("79", "Beep, for hundredths of a second", [byte], ({ device }, time) =>
      device.buzzer.beep(time * BEEP_UNIT),
    ),
  ],
};
