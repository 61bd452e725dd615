import { once } from "node:events";
import path from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { addDisplayOptions, chosenSettings, printNote, type DisplayOptions } from "../display-options.js";
import { loadExamples } from "../examples.js";
import { prepareHardware } from "../session.js";
import type { HostPort } from "../simulator/host-port.js";
import { openSerialPort } from "../simulator/serial-port.js";
import { Simulator } from "../simulator/simulator.js";
import { openTcpPort } from "../simulator/tcp-port.js";
import { serveWebPage } from "../simulator/web-server.js";
import { StateFolder } from "../state-folder.js";

interface SimOptions extends DisplayOptions {
  serial: string;
  http: number;
  tcp?: number;
  flowControl?: boolean;
  demo: boolean;
}

const SAVE_MILLISECONDS = 1000;

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("A port is a number up to 65535.");
  return Number(text);
}

async function simulate(options: SimOptions): Promise<void> {
  const settings = chosenSettings(options);
  const state = options.state === undefined ? undefined : new StateFolder(options.state);
  const { board, flash } = await prepareHardware({
    ...options,
    settings,
    flash: state?.load(),
    onNote: printNote,
    onDamage: printNote,
  });
  // Whoever brings assets or a stored display wants to see those.
  const demo = options.demo && options.assets === undefined && !state;
  const { flowControl } = options;
  const simulator = await Simulator.start({ board, flash: flash.bytes, examples: loadExamples(), flowControl, demo });

  const opened: HostPort[] = [];
  const open = async (opening: Promise<HostPort>): Promise<string> => opened[opened.push(await opening) - 1].address;
  let saving: NodeJS.Timeout | undefined;
  try {
    const page = await open(serveWebPage(options.http, simulator));
    const serial = await open(openSerialPort(path.resolve(options.serial), simulator));
    const tcp = options.tcp === undefined ? [] : [await open(openTcpPort(options.tcp, simulator))];
    simulator.ports.push(serial, ...tcp);
    const ended = Promise.race(["SIGINT", "SIGTERM", "SIGHUP"].map((signal) => once(process, signal)));
    const unsaved = new Promise<never>((_, reject) => {
      saving = setInterval(() => void (async () => state?.save(flash.bytes))().catch(reject), SAVE_MILLISECONDS);
    });
    const lines = [
      `Page:         ${page}`,
      `Serial port:  ${serial}`,
      ...tcp.map((address) => `TCP:          ${address}`),
    ];
    console.log([...lines, "Ctrl-C stops the simulator."].join("\n"));
    await Promise.race([ended, unsaved, simulator.failure]);
  } finally {
    clearInterval(saving);
    await Promise.allSettled([simulator.stop(), ...opened.map((port) => port.close())]);
    if (saving) state?.save(flash.bytes);
  }
}

export default addDisplayOptions(new Command("sim"))
  .summary("simulate a display, with a serial port for your host program and a web page")
  .description("Runs the firmware in real time behind a virtual serial port, and shows the glass on a local web page.")
  .option("--serial <path>", "where the serial port appears", "/tmp/polypanel")
  .option("--tcp <port>", "also take hosts over TCP, on loopback", portNumber)
  .option("--http <port>", "the page's port, on loopback; 0 picks a free one", portNumber, 7796)
  .option("--flow-control", "hosts pause while BUSY is high")
  .option("--no-demo", "open on the display itself, not on an example")
  .addHelpText("after", `\nExample:\n  polypanel sim --protocol digole\n  printf 'CLTTHello\\0' > /tmp/polypanel`)
  .action(simulate);
