import { readFile } from "node:fs/promises";
import type { FirmwareOptions } from "../../../build/firmware.js";
import { type Program, readProgram } from "../../../build/rp2040-elf.js";
import { buildRp2040 } from "../../../build/rp2040.js";
import type { Hardware } from "../../models/hardware.js";
import { InputError } from "../../text-file.js";
import type { MachineOptions } from "./machine.js";
import { Rp2040Target } from "./target.js";

export { Rp2040Target };

export interface Rp2040Options extends FirmwareOptions, MachineOptions {
  /** The path of an ELF file to run in place of the stand-alone image. */
  elf?: string;
}

/** A build takes a moment even from the cache, and tests ask for the same one many times. */
const builds = new Map<string, Promise<Program>>();

async function programFor({ board, entry, elf }: Rp2040Options): Promise<Program> {
  if (elf) return readProgram(await readFile(elf));
  const key = JSON.stringify({ board, entry });
  const build = builds.get(key) ?? buildRp2040({ board, entry });
  builds.set(key, build);
  return build;
}

export async function createRp2040Target(hardware: Hardware, options: Rp2040Options): Promise<Rp2040Target> {
  const { chip, name } = hardware.board;
  if (chip !== "rp2040") throw new InputError(`the board "${name}" has no RP2040; use --target desktop`);
  return new Rp2040Target(hardware, await programFor(options), options);
}
