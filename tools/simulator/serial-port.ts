import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, lstatSync, readlinkSync, unlinkSync } from "node:fs";
import { createInterface } from "node:readline";
import { Duplex } from "node:stream";
import { buildHelper } from "../../build/compile.js";
import { InputError } from "../input-error.js";
import type { HostPort, HostSide } from "./host-port.js";

/** Only a link to a terminal that has gone, as a power cut leaves it, is ours to replace. */
function clearPlace(place: string): void {
  const found = lstatSync(place, { throwIfNoEntry: false });
  if (!found) return;
  const isPort = found.isSymbolicLink() && readlinkSync(place).startsWith("/dev/");
  if (isPort && !existsSync(place)) return unlinkSync(place);
  // `cat > place` leaves a plain file when no simulator is running.
  const advice = isPort ? "stop the simulator that uses it" : "it is not a serial port, so remove it";
  throw new InputError(`${place} exists; ${advice}, or give another path with --serial`);
}

/** A pseudo-terminal at `place`, which hosts may open and close at will. */
export async function openSerialPort(place: string, display: HostSide): Promise<HostPort> {
  const program = await buildHelper("pseudo-terminal", ["tools/simulator/pseudo_terminal.c"]);
  clearPlace(place);
  const helper = spawn(program, [place], { detached: true });
  const ended = once(helper, "close");
  await new Promise<void>((resolve, reject) => {
    createInterface(helper.stderr).on("line", (event) => {
      if (event === "ready") resolve();
      else if (event === "open") display.hostOpened("serial port");
      else if (event === "closed") display.hostClosed("serial port");
      else reject(new InputError(`${place}: cannot make the serial port: ${event}`));
    });
    helper.on("error", reject);
  });
  display.attach(Duplex.from({ readable: helper.stdout, writable: helper.stdin } as never));
  return {
    address: place,
    async close() {
      helper.kill();
      helper.stdout.destroy();
      await ended;
    },
  };
}
