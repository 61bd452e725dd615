import type { Command, Topic } from "../decoder/command.js";
import { escapeWaits } from "../decoder/decoder.js";
import { replyNumber } from "../decoder/reply.js";
import { command, refuseInSet } from "./declare.js";
import type { Pen } from "./pen.js";

const NOT_TOUCHED = 0xffff;

function replyPosition(x: number, y: number): void {
  replyNumber(x, 2);
  replyNumber(y, 2);
}

/** A host often leaves the display waiting here, which must not lock the tools out. */
function yieldToTools(): void {
  if (escapeWaits()) throw new Error("the control channel ended the wait for a touch");
}

function awaitTouch(pen: Pen, andRelease: boolean): void {
  refuseInSet();
  const { touch } = pen.device;
  if (!touch.present) {
    replyPosition(NOT_TOUCHED, NOT_TOUCHED);
    throw new Error("there is no touch controller to wait for");
  }
  pen.cursor.hideDuring(() => touch.waitForTouch(andRelease, yieldToTools));
  replyPosition(touch.x, touch.y);
}

function measurement(code: string, summary: string, input: "battery" | "aux" | "temperature"): Command<Pen> {
  const run = (pen: Pen): void => {
    refuseInSet();
    replyNumber(pen.device.touch.measure(input), 2);
  };
  return command(code, summary, [], run, { note: "Needs an XPT2046; without one the answer is 0." });
}

export const touchCommands: Topic<Pen> = {
  title: "Touch and analogue inputs",
  commands: [
    command("RPNXYW", "Wait for a touch, and answer x and y", [], (pen) => awaitTouch(pen, false)),
    command("RPNXYC", "Wait for a touch to end, and answer x and y", [], (pen) => awaitTouch(pen, true)),
    command("RPNXYI", "Answer x and y of the touch now, or FFFF FFFF", [], (pen) => {
      refuseInSet();
      const { touch } = pen.device;
      if (touch.sample()) replyPosition(touch.x, touch.y);
      else replyPosition(NOT_TOUCHED, NOT_TOUCHED);
    }),
    command("TUCHC", "Calibrate the touch screen, and store the result", [], (pen) => {
      refuseInSet();
      pen.cursor.hideDuring(() => pen.device.touch.calibrate());
    }),
    measurement("RDBAT", "Answer the battery input in millivolts", "battery"),
    measurement("RDAUX", "Answer the AUX input, 4,096 to 2.5 V", "aux"),
    measurement("RDTMP", "Answer the temperature sensor's voltage, 4,096 to 2.5 V", "temperature"),
  ],
};
