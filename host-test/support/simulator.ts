import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { POLYPANEL } from "./command-line.js";

/** Generous, because it only bounds a failure. */
const PATIENCE = 60_000;

/** Starts `polypanel sim` on free ports, with its serial port at `serial`. */
export async function startSimulator(
  serial: string,
  words: string[] = [],
  { bin = POLYPANEL, cwd = process.cwd() } = {},
) {
  const call = [bin, "sim", "--serial", serial, "--http", "0", "--tcp", "0", ...words];
  const child = spawn(process.execPath, call, { cwd, stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(child, "close");
  const said: Record<string, string> = {};
  for await (const line of createInterface(child.stdout)) {
    if (line.startsWith("Ctrl-C")) break;
    const [name, value] = line.split(/:\s+/);
    said[name] = value;
  }
  assert.ok(said.Page, "the simulator did not start");
  return {
    serial,
    page: said.Page,
    tcp: Number(said.TCP.split(":")[1]),
    /** Returns the exit status. */
    async stop(): Promise<number> {
      child.kill("SIGINT");
      child.stdout.resume();
      return (await closed)[0];
    },
  };
}

export type RunningSimulator = Awaited<ReturnType<typeof startSimulator>>;

/** Waits for something that happens in real time. */
export async function eventually<Value>(look: () => Value | Promise<Value>, expected: Value): Promise<void> {
  for (const end = Date.now() + PATIENCE; Date.now() < end; await sleep(25)) {
    if (isDeepStrictEqual(await look(), expected)) return;
  }
  assert.deepEqual(await look(), expected);
}

const CLIENT = `
import serial, sys
with serial.Serial(sys.argv[1], 9600, timeout=${PATIENCE / 1000}) as port:
    port.write(sys.stdin.buffer.read())
    sys.stdout.buffer.write(port.read(int(sys.argv[2])))
`;
let python: string | undefined;

export function findPython(): string {
  // Debian's python3-serial is for Debian's Python, which need not be the first on the path.
  python ??= ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", "import serial"]).status === 0);
  assert.ok(python, "these tests need pyserial: apt-get install python3-serial");
  return python;
}

/** An ordinary pyserial program opens the port, writes, reads a reply of this length, and closes the port. */
export async function pyserial(port: string, bytes: Uint8Array, replyLength = 0): Promise<Buffer> {
  const child = spawn(findPython(), ["-c", CLIENT, port, String(replyLength)], { stdio: ["pipe", "pipe", "inherit"] });
  child.stdin.end(bytes);
  const [reply, [status]] = await Promise.all([buffer(child.stdout), once(child, "close")]);
  assert.equal(status, 0);
  return reply;
}
