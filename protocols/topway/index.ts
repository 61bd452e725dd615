import { loadBuiltInFonts } from "../../graphics/text/font.js";
import { reply } from "../decoder/reply.js";
import { CRC_HIGH, CRC_LOW, LENGTH, TAILED_FRAME } from "../decoder/syntax.js";
import type { Protocol } from "../protocol.js";
import { arrayCommands } from "./commands/arrays.js";
import { fileCommands } from "./commands/files.js";
import { pageCommands } from "./commands/pages.js";
import { systemCommands } from "./commands/system.js";
import { variableCommands } from "./commands/variables.js";
import { recallClock } from "./kept-clock.js";
import { ACKNOWLEDGED, REFUSED, SmartLcd } from "./smart-lcd.js";

/** G16_write with 1,024 values, in a packet with a length. */
const LONGEST_PACKET = 2062;

/** A packet's length leaves out the header and itself. */
const UNCOUNTED = 3;

const topway: Protocol<SmartLcd> = {
  topics: [systemCommands, pageCommands, variableCommands, arrayCommands, fileCommands],
  codes: "hex",
  syntax(settings) {
    const packet = settings.get("topway.packet");
    const { header, trailer } = TAILED_FRAME;
    return {
      header: packet === "basic" ? header : [...header, LENGTH, LENGTH],
      trailer: packet === "crc" ? [trailer[0], trailer[1], CRC_LOW, CRC_HIGH] : trailer,
      uncounted: packet === "basic" ? 0 : UNCOUNTED,
      longest: LONGEST_PACKET,
      timeout: settings.get("topway.timeout") * 1000,
      acknowledgement: settings.get("topway.ack") === "on" ? ACKNOWLEDGED : "",
    };
  },
  open(device) {
    loadBuiltInFonts();
    return new SmartLcd(device);
  },
  start(lcd) {
    const { canvas, scheduler, touch } = lcd.device;
    lcd.openProject(0);
    recallClock(lcd.device);
    lcd.registers.showClock();
    // Holding the top right corner at power-on calibrates a resistive screen (manual, section 4.2.7).
    const finger = touch.resistive && touch.peek();
    if (finger && finger.x > canvas.width * 0.75 && finger.y < canvas.height * 0.25) {
      scheduler.timer(() => lcd.withScreen(() => touch.calibrate())).after(0);
    }
  },
  reject(lcd, fault) {
    // Only a valid packet is answered (manual, section 2.3).
    if (lcd.acknowledges && (fault === "refused" || fault === "unknown" || fault === "layout")) reply(REFUSED);
  },
};

export default topway;
