import Modules from "modules";
import type { Topic } from "../decoder/command.js";
import { byte, word } from "../decoder/fields.js";
import { closeFrame, openFrame, replyNumber } from "../decoder/reply.js";
import type ClockFace from "./clock-face.js";
import { command, KEY } from "./command.js";
import type CommandGroup from "./command-group.js";
import type { Terminal } from "./terminal.js";

function fromBcd(value: number): number {
  if (value > 0x99 || (value & 15) > 9) throw new RangeError("the date and time are in BCD");
  return (value >> 4) * 10 + (value & 15);
}

function replyBcd(value: number): void {
  replyNumber(((value / 10) << 4) | (value % 10), 1);
}

export const time: Topic<Terminal> = {
  title: "The clock and timed commands",
  commands: [
    command(
      `E7 ${KEY}`,
      "Set the date and time",
      [byte, byte, byte, byte, byte, byte],
      ({ device, clockFace }, year, month, day, hour, minute, second) => {
        device.clock.set(fromBcd(year), fromBcd(month), fromBcd(day), fromBcd(hour), fromBcd(minute), fromBcd(second));
        clockFace?.refresh();
      },
    ),
    command("9B 5A", "Read the date and time", [], ({ device: { clock } }) => {
      clock.update();
      openFrame(0x9b, 8);
      replyNumber(0x5a, 1);
      [clock.year, clock.month, clock.day, clock.weekday, clock.hour, clock.minute, clock.second].forEach(replyBcd);
      closeFrame();
    }),
    command("9B FF", "Show the clock", [byte, byte, word, word, word], (terminal, format, size, color, x, y) => {
      terminal.clockFace ??= new (Modules.importNow("protocols/dwin/clock-face") as typeof ClockFace)(terminal);
      terminal.clockFace.show(format, size, color, x, y);
    }),
    command("9B 00", "Hide the clock", [], ({ clockFace }) => clockFace?.hide()),

    command("9A FF", "Stop the command group", [], ({ group }) => group?.stop()),
    command("9A", "Repeat a command group of file 0x1C", [byte], (terminal, group) => {
      terminal.group ??= new (Modules.importNow("protocols/dwin/command-group") as typeof CommandGroup)(terminal);
      terminal.group.start(group);
    }),
  ],
};
