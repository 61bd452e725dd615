import type { Device } from "../../system/device.js";
import type { Topic } from "../decoder/command.js";
import { byte, word } from "../decoder/fields.js";
import { command } from "./command.js";
import { repaint } from "./layers.js";

// The manual's tables and its descriptions disagree on one bit of each of these settings, so both readings count.
const PWM_ON = 0x01;
const PWM_DISPUTED = 0x10;
const SLEEP_MODE = 0x21;
const SLEEP_DISPUTED = 0x02;

const FULL_DUTY = 100;
const FULL_BRIGHTNESS = 255;

function calibrate({ touch }: Device): void {
  const calibrated = touch.calibrate();
  repaint();
  if (!calibrated) throw new Error("the old calibration stays");
}

export const hardware: Topic<Device> = {
  title: "Hardware",
  commands: [
    command(
      "37",
      "PWM output",
      [byte, word, word],
      ({ outputs }, setting, hertz, percent) => {
        if (setting & ~(PWM_ON | PWM_DISPUTED)) throw new Error("the PWM setting is neither on nor off");
        if (percent > FULL_DUTY) throw new Error("the duty cycle is above 100 percent");
        outputs.pwm(setting & PWM_ON ? hertz : 0, percent, FULL_DUTY);
      },
      { note: "The setting is 11 or 01 for on, and 10 or 00 for off." },
    ),

    command(
      "38",
      "Sleep, or wake",
      [byte, byte],
      ({ panel, backlight }, setting, asleep) => {
        if ((setting & ~SLEEP_DISPUTED) !== SLEEP_MODE || asleep > 1) throw new Error("there is no such power mode");
        if (asleep) backlight.enable(false);
        panel.setSleeping(asleep === 1);
        if (!asleep) backlight.enable(true);
      },
      { note: "The setting is 21 or 23. Commands and touch keep working during sleep." },
    ),

    command("39", "Backlight, from 0 to 255", [word], ({ backlight }, brightness) => {
      if (brightness > FULL_BRIGHTNESS) throw new Error("the brightness is above 255");
      backlight.set(brightness, FULL_BRIGHTNESS);
    }),

    command("7E", "Calibrate the touch panel", [], calibrate, {
      note: "Answered once the user has finished. Both layers then come back.",
    }),
    command("7E", "Calibrate the touch panel", [word], (device, _unused) => calibrate(device), {
      note: "The manual's summary tables show this form, and give its two bytes no meaning.",
    }),
  ],
};
