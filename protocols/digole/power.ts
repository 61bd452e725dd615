import type { Topic } from "../decoder/command.js";
import { isStored } from "../decoder/decoder.js";
import { byte } from "../decoder/fields.js";
import { peekByte } from "../decoder/stream.js";
import { command, isOn } from "./declare.js";
import type { Pen } from "./pen.js";

const FULL_BRIGHTNESS = 100;
// In milliseconds.
const DELAY_UNIT = 250;
const PEN_INTERVAL = 15;
const LONG_SLEEP = 60_000;

function show(pen: Pen, on: boolean): void {
  pen.device.backlight.enable(on);
  pen.device.panel.setDisplayOn(on);
}

/** No timer runs meanwhile, unless there is a PENIRQ pin to keep up: a sleeping host may be waiting for it. */
function sleepUntilByte({ device, cursor }: Pen): void {
  if (isStored()) return;
  cursor.hideDuring(() => {
    while (peekByte(device.hasPenOutput ? PEN_INTERVAL : LONG_SLEEP) < 0) {
      if (device.hasPenOutput) device.scheduler.run();
    }
  });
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
    command("DNMCU", "Sleep until the next byte", [], sleepUntilByte),
    command("DNALL", "The same, with the panel asleep and the backlight off", [], (pen) => {
      if (peekByte(0) >= 0) return;
      show(pen, false);
      pen.device.panel.setSleeping(true);
      sleepUntilByte(pen);
      pen.device.panel.setSleeping(false);
      show(pen, pen.screenOn);
    }),
    command("DLY", "Wait, in quarters of a second", [byte], (pen, quarters) =>
      pen.cursor.hideDuring(() => pen.device.scheduler.pause(quarters * DELAY_UNIT)),
    ),
  ],
};
