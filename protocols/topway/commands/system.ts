import { SCRATCH, stage } from "../../../storage/source.js";
import { baudOfCode, LAST_BAUD_CODE } from "../../baud-codes.js";
import { byte, long, word } from "../../decoder/fields.js";
import { closeFrame, openFrame, replyNumber } from "../../decoder/reply.js";
import { BACKLIGHT, extent, REGISTER, SAVER_BACKLIGHT, SAVER_DIM_TIME, TOUCH_SOUND, within } from "../addresses.js";
import { command, sendText } from "./command.js";

const FOR_EVER = 0xff;

/** From units of 100 Hz; 0 is a rest. */
function hertzOf(pitch: number): number {
  return pitch && within("the buzzer's pitch", pitch, 5, 50) * 100;
}

export const systemCommands = {
  title: "Configuration and status",
  commands: [
    command("30", "Handshake", [], () => sendText(0x30, SCRATCH, 0, stage("Topway HMT Ready"))),
    command("31", "Read the version", [], () => sendText(0x31, SCRATCH, 0, stage("6.12"))),

    command(
      "E0 55 AA 5A A5",
      "Set the baud rate and the touch reports",
      [byte, byte, byte],
      (lcd, rate, touchMode, _reserved) => {
        within("the baud rate's code", rate, 0, LAST_BAUD_CODE);
        lcd.touchMode = touchMode;
        // From a timer, so that the acknowledgement leaves first, at the rate that the host is still listening at.
        const { link, scheduler } = lcd.device;
        scheduler.timer(() => link.setBaud(baudOfCode(rate)), true).after(0);
      },
    ),
    command("E4 55 AA 5A A5", "Calibrate the touch screen", [], (lcd) =>
      lcd.withScreen(() => lcd.device.touch.calibrate()),
    ),
    command("EE AA 55 A5 5A", "Reset", [], (lcd) => lcd.restart()),

    command("5E", "Dim the backlight after some seconds without a touch", [word, byte], (lcd, seconds, level) => {
      lcd.registers.write(SAVER_BACKLIGHT, level);
      lcd.registers.store(SAVER_DIM_TIME, seconds, 2);
      lcd.saver.wake();
    }),
    command("5F", "Set the backlight, from 0 to 63", [byte], (lcd, level) => lcd.registers.write(BACKLIGHT, level)),
    command("79", "Set the length of the touch sound, in 10 ms", [byte], (lcd, length) =>
      lcd.registers.write(TOUCH_SOUND, length),
    ),
    command(
      "7A",
      "Play two tones in turn, in units of 100 ms and 100 Hz",
      [byte, byte, byte, byte, byte],
      (lcd, rounds, time1, time2, pitch1, pitch2) => {
        const count = rounds === FOR_EVER ? Infinity : rounds;
        lcd.device.buzzer.alternate(count, time1 * 100, hertzOf(pitch1), time2 * 100, hertzOf(pitch2));
      },
    ),

    command("9B", "Read the clock", [], ({ device: { clock } }) => {
      clock.update();
      openFrame(0x9b, 6);
      replyNumber((clock.year << 16) | (clock.month << 8) | clock.day, 3);
      replyNumber((clock.hour << 16) | (clock.minute << 8) | clock.second, 3);
      closeFrame();
    }),
    command(
      "9C",
      "Set the clock",
      [byte, byte, byte, byte, byte, byte],
      (lcd, year, month, day, hour, minute, second) => lcd.registers.setClock(year, month, day, hour, minute, second),
    ),

    command("3B", "Write a system register", [long, byte], (lcd, address, value) => {
      extent(REGISTER, address, 1);
      lcd.variables.set(address, value);
    }),
    command("3C", "Read a system register", [long], (lcd, address) => {
      extent(REGISTER, address, 1);
      openFrame(0x3c, 5);
      replyNumber(address, 4);
      replyNumber(lcd.variables.get(address), 1);
      closeFrame();
    }),
  ],
};
