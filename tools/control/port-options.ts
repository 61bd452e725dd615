import { type Command, Option } from "commander";
import { wholeNumber } from "../display-options.js";
import { type Channel, type ConnectOptions, inSession } from "./channel.js";
import { openWire, type Wire } from "./wire.js";

export interface PortOptions extends ConnectOptions {
  port: string;
  flowControl?: boolean;
}

const baudRate = wholeNumber(300, 921600);

/** The options of every command that talks to a display. */
export function addPortOptions(command: Command): Command {
  const port = new Option("-p, --port <path>", "the display's serial port, or the simulator's");
  return command
    .addOption(port.env("POLYPANEL_PORT").makeOptionMandatory())
    .option("--baud <rate>", "the display's baud rate (default: find it)", baudRate);
}

export function passwordOption(): Option {
  return new Option("--password <text>", "for a display that a Topway project has locked").env("POLYPANEL_PASSWORD");
}

export function sessionBaudOption(): Option {
  return new Option("--session-baud <rate>", "a higher rate for the transfer").argParser(baudRate).default(460800);
}

export async function withWire<Result>(options: PortOptions, job: (wire: Wire) => Promise<Result>): Promise<Result> {
  const wire = await openWire(options.port, options.flowControl);
  try {
    return await job(wire);
  } finally {
    await wire.close();
  }
}

export function withDisplay<Result>(options: PortOptions, job: (channel: Channel) => Promise<Result>): Promise<Result> {
  return withWire(options, (wire) => inSession(wire, options, job));
}
