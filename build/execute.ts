import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** The Debian packages that bring each program, for the message when it is missing. */
const PACKAGES: Record<string, string> = {
  cc: "gcc libc6-dev",
  "arm-none-eabi-gcc": "gcc-arm-none-eabi libnewlib-arm-none-eabi",
};

/** Runs a program, with no shell, and returns its standard output. */
export async function execute(program: string, args: readonly string[], cwd?: string): Promise<string> {
  try {
    return (await promisify(execFile)(program, args, { cwd, maxBuffer: 1 << 28 })).stdout;
  } catch (cause) {
    const { code, stderr } = cause as { code?: unknown; stderr?: string };
    if (code !== "ENOENT") throw new Error(`${program} failed:\n${stderr}`, { cause });
    const packages = PACKAGES[program];
    const advice = packages ? `; on Debian or Ubuntu run: sudo apt-get install ${packages}` : "";
    throw new Error(`${program} is not installed${advice}`, { cause });
  }
}
