import { Command } from "commander";
import { addPortOptions, type PortOptions, wholeNumber, withWire } from "../control/port-options.js";
import { checkSendable, send } from "../control/send.js";
import { readInputs } from "../trace/read.js";

async function run(files: string[], options: PortOptions & { linger: number }): Promise<void> {
  const steps = await readInputs(files);
  checkSendable(steps);
  const reply = await withWire(options, (wire) => send(wire, steps, options.linger, options.baud));
  if (reply.length) console.log(reply.toString("hex").replace(/..(?!$)/g, "$& "));
}

export default addPortOptions(new Command("send"))
  .summary("play a host's bytes to a display")
  .description("Sends the files as a host would, and prints the display's replies as hex.")
  .argument("[file...]", "traces, or raw bytes if named *.bin (default: a trace on standard input)")
  .option("--flow-control", "pause while BUSY, wired to CTS, is high")
  .option("--linger <ms>", "how long to wait for replies at the end", wholeNumber(0, 3_600_000), 500)
  .addHelpText("after", `\nExample:\n  echo '"CL" "TTHello\\0"' | polypanel send --port /dev/ttyUSB0`)
  .action(run);
