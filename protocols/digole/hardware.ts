import type { Topic } from "../decoder/command.js";
import { byte, bytes, streamed } from "../decoder/fields.js";
import { peekByte } from "../decoder/stream.js";
import { command } from "./declare.js";
import type { Pen } from "./pen.js";

/** In milliseconds. */
const SET_UP_PATIENCE = 50;

/** How many bytes follow SLCD's chip, which is a number or a digit. */
function adapterBytes(chip: number): number {
  const kind = chip & 0x0f;
  if (kind === 4) return 3;
  if (kind !== 2 && kind !== 3) return 0;
  // The eight bytes that set up an ST7565 are optional, but always start with one of these.
  const first = peekByte(SET_UP_PATIENCE);
  return first === 0xa6 || first === 0xa7 ? 8 : 0;
}

const ignore = (): void => {};
const otherGlass = { note: "No effect: it addresses another kind of glass." };

export const hardwareCommands: Topic<Pen> = {
  title: "Outputs, the panel and other glass",
  commands: [
    command("DOUT", "Put a byte on the board's digital outputs", [byte], (pen, bits) => pen.device.outputs.write(bits)),
    command("MCD", "Send an opcode to the ST7796S", [byte], (pen, opcode) => pen.device.panel.command(opcode), {
      note: "[The panel](../panel.md) says which are refused.",
    }),
    command("MDT", "Send a parameter or pixel byte to the ST7796S", [byte], (pen, data) => pen.device.panel.data(data)),
    command("FS", "Hold or release a monochrome module's frame buffer", [byte], ignore, {
      note: "No effect, as on Digole's colour modules: there is no frame buffer.",
    }),
    command("CT", "Contrast of an ST7565", [byte], ignore, otherGlass),
    command("STCR", "Columns, rows and addresses of a character LCD", [bytes(6)], ignore, otherGlass),
    command("SLCD", "Controller of a monochrome LCD", [byte, streamed(adapterBytes)], ignore, {
      note: `${otherGlass.note} 4 takes three more bytes; 2 and 3 take eight if the first is A6 or A7.`,
    }),
  ],
};
