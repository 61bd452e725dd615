import { PAYLOAD, readNumber } from "../../storage/source.js";
import { report } from "../../system/diagnostics.js";
import type { Topic } from "../decoder/command.js";
import { rest, word } from "../decoder/fields.js";
import { closeFrame, openFrame, replyNumber } from "../decoder/reply.js";
import { command } from "./command.js";
import type { Terminal } from "./terminal.js";

export const arithmetic: Topic<Terminal> = {
  title: "Arithmetic",
  commands: [
    command("B0 02", "(a × b + c) ÷ d, with the remainder", [word, word, word, word], (_, a, b, c, d) => {
      const dividend = a * b + c;
      // The host is waiting, so a division by zero is answered too, with a result that no other can give.
      if (!d) report("division by zero");
      openFrame(0xb0, 7);
      replyNumber(0x02, 1);
      replyNumber(d ? Math.floor(dividend / d) | 0 : -1, 4);
      replyNumber(d ? dividend % d : -1, 2);
      closeFrame();
    }),

    command("B0 03", "Sort words", [rest(2)], (_, words) => {
      const sorted = new Uint16Array(words >> 1).map((_, index) => readNumber(PAYLOAD, 2 * index, 2)).sort();
      openFrame(0xb0, 1 + words);
      replyNumber(0x03, 1);
      sorted.forEach((value) => replyNumber(value, 2));
      closeFrame();
    }),
  ],
};
