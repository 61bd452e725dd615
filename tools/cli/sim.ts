import { once } from "node:events";
import path from "node:path";
import { Command } from "commander";
import { loadBoard } from "../boards.js";
import { addDisplayOptions, chosenSettings, type DisplayOptions, wholeNumber } from "../display-options.js";
import { loadExamples } from "../examples.js";
import { prepareHardware } from "../session.js";
import type { HostPort } from "../simulator/host-port.js";
import { openSerialPort } from "../simulator/serial-port.js";
import { Simulator } from "../simulator/simulator.js";
import { openTcpPort } from "../simulator/tcp-port.js";
import { serveWebPage } from "../simulator/web-server.js";
import { StateFolder } from "../state-folder.js";
import { printNote } from "../terminal.js";

interface SimOptions extends DisplayOptions {
  serial: string;
  http: number;
  tcp?: number;
  flowControl?: boolean;
  demo: boolean;
}

const SAVE_MILLISECONDS = 1000;
const portNumber = wholeNumber(0, 65535);

async function simulate(options: SimOptions): Promise<void> {
  const settings = chosenSettings(options);
  const board = loadBoard(options.board);
  const state = options.state === undefined ? undefined : new StateFolder(options.state);
  const { flash } = await prepareHardware({
    ...options,
    board,
    settings,
    flash: state?.load(board),
    onNote: printNote,
    onDamage: printNote,
  });
  // Whoever brings assets or a stored display wants to see those.
  const demo = options.demo && options.assets === undefined && !state;
  const { flowControl } = options;
  const simulator = await Simulator.start({ board, flash: flash.bytes, examples: loadExamples(), flowControl, demo });

  const opened: HostPort[] = [];
  const open = async (opening: Promise<HostPort>): Promise<string> => {
    const port = await opening;
    opened.push(port);
    return port.address;
  };
  const save = async (): Promise<void> => state?.save(flash.bytes);
  let saving: NodeJS.Timeout | undefined;
  try {
    const page = await open(serveWebPage(options.http, simulator));
    const serial = await open(openSerialPort(path.resolve(options.serial), simulator));
    const tcp = options.tcp === undefined ? [] : [await open(openTcpPort(options.tcp, simulator))];
    simulator.ports.push(serial, ...tcp);
    const ended = Promise.race(["SIGINT", "SIGTERM", "SIGHUP"].map((signal) => once(process, signal)));
    const unsaved = new Promise<never>((_, reject) => {
      saving = setInterval(() => void save().catch(reject), SAVE_MILLISECONDS);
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
    if (saving) await save();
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
