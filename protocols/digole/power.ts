import type { Topic } from "../decoder/command.js";
import { isStored } from "../decoder/decoder.js";
import { byte } from "../decoder/fields.js";
import { peekByte } from "../decoder/stream.js";
import { command, isOn } from "./declare.js";
import type { Pen } from "./pen.js";

const FULL_BRIGHTNESS = 100;
const DELAY_UNIT = 250;

function show(pen: Pen, on: boolean): void {
  pen.device.backlight.enable(on);
  pen.device.panel.setDisplayOn(on);
}

/** No timer runs meanwhile, so the core wakes for nothing but its watchdog. */
function sleepUntilByte(): void {
  while (peekByte(60_000) < 0 && !isStored());
}

export const powerCommands: Topic<Pen> = {
  title: "Power",
  commands: [
    command(
      "BL",
      "Backlight, 0 to 100",
      [byte],
      (pen, level) => pen.device.backlight.set(level === 1 ? FULL_BRIGHTNESS : level, FULL_BRIGHTNESS),
      { note: "1 is fully on, as older libraries mean it." },
    ),
    command("SOO", "Screen and backlight on or off; the picture is kept", [byte], (pen, on) => {
      show(pen, (pen.screenOn = isOn(on)));
    }),
    command("DNMCU", "Stop all timers and sleep until the next byte", [], sleepUntilByte),
    command("DNALL", "The same, with the panel asleep and the backlight off", [], (pen) => {
      if (peekByte(0) >= 0) return;
      show(pen, false);
      pen.device.panel.setSleeping(true);
      sleepUntilByte();
      pen.device.panel.setSleeping(false);
      show(pen, pen.screenOn);
    }),
    command("DLY", "Wait, in quarters of a second", [byte], (pen, quarters) =>
      pen.cursor.hideDuring(() => pen.device.scheduler.pause(quarters * DELAY_UNIT)),
    ),
  ],
};
