import { Command } from "commander";
import { addPortOptions, type PortOptions, withWire } from "../control/port-options.js";
import { checkSendable, send } from "../control/send.js";
import { wholeNumber } from "../display-options.js";
import { spacedHex } from "../terminal.js";
import { INPUTS_HELP, readInputs } from "../trace/read.js";

async function run(files: string[], options: PortOptions & { linger: number }): Promise<void> {
  const { steps } = await readInputs(files);
  checkSendable(steps);
  const reply = await withWire(options, (wire) => send(wire, steps, options.linger, options.baud));
  if (reply.length) console.log(spacedHex(reply.toString("hex")));
}

export default addPortOptions(new Command("send"))
  .summary("play a host's bytes to a display")
  .description("Sends the files as a host would, and prints the display's replies as hex.")
  .argument("[file...]", INPUTS_HELP)
  .option("--flow-control", "pause while BUSY, wired to CTS, is high")
  .option("--linger <ms>", "how long to wait for replies at the end", wholeNumber(0, 3_600_000), 500)
  .addHelpText("after", `\nExample:\n  echo '"CL" "TTHello\\0"' | polypanel send --port /dev/ttyUSB0`)
  .action(run);
