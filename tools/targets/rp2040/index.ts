import { readFile } from "node:fs/promises";
import { oncePer } from "../../../build/cache.js";
import type { FirmwareOptions } from "../../../build/firmware.js";
import { type Program, readProgram } from "../../../build/rp2040-elf.js";
import { buildRp2040 } from "../../../build/rp2040.js";
import type { Hardware } from "../../models/hardware.js";
import { InputError } from "../../input-error.js";
import type { MachineOptions } from "./machine.js";
import { Rp2040Target } from "./target.js";

export { Rp2040Target };

export interface Rp2040Options extends FirmwareOptions, MachineOptions {
  /** The path of an ELF file to run in place of the stand-alone image. */
  elf?: string;
}

const build = oncePer(buildRp2040);

async function programFor({ board, entry, elf }: Rp2040Options): Promise<Program> {
  return elf ? readProgram(await readFile(elf)) : build({ board, entry });
}

export async function createRp2040Target(hardware: Hardware, options: Rp2040Options): Promise<Rp2040Target> {
  const { chip, name } = hardware.board;
  if (chip !== "rp2040") throw new InputError(`the board "${name}" has no RP2040; use --target desktop`);
  return new Rp2040Target(hardware, await programFor(options), options);
}
