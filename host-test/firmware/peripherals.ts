// Puts the peripherals under a test's control, with no protocol in between. What they do comes back as lines of text.
import boardFile from "board";
import type { Board } from "../../drivers/boards/board.js";
import type { TouchListener } from "../../drivers/touch/touch.js";
import { type Declare, declare } from "../../protocols/decoder/command.js";
import { byte, word } from "../../protocols/decoder/fields.js";
import { reply } from "../../protocols/decoder/reply.js";
import { Device } from "../../system/device.js";
import { announceReady } from "../../system/diagnostics.js";

const command: Declare<unknown> = declare;
const say = (...words: unknown[]) => reply(`${words.join(" ")}\n`);

export default function (): void {
  const device = new Device(boardFile as Board);
  device.start();
  const { buzzer, canvas, clock, decoder, outputs, scheduler, settings, switches, touch } = device;
  const listener: TouchListener = (phase, x, y) => say(["down", "move", "up"][phase], x, y);

  const commands = [
    command("listen", "", [], () => touch.listen(listener)),
    command("deaf", "", [], () => touch.unlisten(listener)),
    command("sample", "", [], () => (touch.sample() ? say(touch.x, touch.y) : say("none"))),
    command("peek", "", [], () => say(JSON.stringify(touch.peek()))),
    command("click", "", [], () => (touch.waitForTouch(true), say(touch.x, touch.y))),
    command("analog", "", [], () => say(touch.measure("battery"), touch.measure("aux"), touch.measure("temperature"))),
    command("calib", "", [], () => say(touch.calibrate())),
    command("why", "", [], () => say(touch.trouble())),
    command("turn", "", [byte], (_, quarters) => canvas.turn(quarters)),
    command("keys", "", [], () => switches.listen(say)),
    command("out", "", [byte], (_, bits) => outputs.write(bits)),
    command("pwm", "", [word, byte], (_, hertz, percent) => outputs.pwm(hertz, percent, 100)),
    command("pen", "", [byte], (_, down) => outputs.penDown(down === 1)),
    command("beep", "", [word], (_, milliseconds) => buzzer.beep(milliseconds)),
    command("set", "", [byte, byte, byte], (_, year, month, day) => clock.set(year, month, day, 0, 0, 0)),
    command("date", "", [], () => (clock.update(), say(clock.year, clock.month, clock.day, clock.weekday))),
  ];
  const syntax = () => ({ timeout: 0 });
  decoder.load({ topics: [{ title: "", commands }], codes: "letters", syntax, open: () => 0 }, settings);
  decoder.setSyntax(syntax());
  announceReady();
  for (;;) {
    scheduler.run();
    decoder.runLink();
  }
}
