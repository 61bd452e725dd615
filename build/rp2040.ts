import { readFile } from "node:fs/promises";
import path from "node:path";
import { encodeBlock, UF2Flags } from "uf2";
import type { Board } from "../drivers/boards/board.js";
import { compile, link, type Unit } from "./compile.js";
import { engine } from "./engine.js";
import type { FirmwareOptions } from "./firmware.js";
import { imageSources } from "./image.js";
import { filesUnder, root } from "./paths.js";
import { FLASH_BASE, type Program, readProgram } from "./rp2040-elf.js";
import { COMPILER, LINK_FLAGS, picoSdk, PROCESSOR } from "./rp2040-sdk.js";

/** Where the store begins in the flash. It is the same in drivers/ports/rp2040/rp2040-flash.c, and never changes. */
export const STORE_OFFSET = 1024 * 1024;

const PORT = "drivers/ports/rp2040";
const LINKER_SCRIPT = path.join(root, PORT, "standalone/image.ld");
const UF2_FAMILY = 0xe48bff56;
const PAGE_SIZE = 256;

// The linker script puts hot functions in RAM. Each keeps a section of its own, so one that nothing calls takes none.
const HOT = "-DPORT_HOT=__attribute__((hot))";

// GCC copies a structure inline on this core only if it is aligned to exactly 4 bytes, and XS copies slots all the time.
const WORD_ALIGNED = "-fpack-struct=4";
const ENGINE_FOR_SPEED = ["xsType.c", "xsArray.c", "xsmc.c"];

function withFlags(unit: Unit, flags: readonly string[]): Unit {
  return { ...unit, flags: [...unit.flags, ...flags] };
}

export interface Rp2040Firmware extends Program {
  /** The path of the ELF file, for a debugger. */
  elf: string;
}

/** A UF2 file that writes these parts of the flash. Each starts on a 4 KB sector, since the boot ROM erases by them. */
export function encodeUf2(parts: readonly { offset: number; bytes: Uint8Array }[]): Uint8Array {
  const pages = parts.flatMap(({ offset, bytes }) =>
    Array.from({ length: Math.ceil(bytes.length / PAGE_SIZE) }, (_, index) => {
      const payload = new Uint8Array(PAGE_SIZE).fill(0xff);
      payload.set(bytes.subarray(index * PAGE_SIZE, (index + 1) * PAGE_SIZE));
      return { flashAddress: FLASH_BASE + offset + index * PAGE_SIZE, payload };
    }),
  );
  const common = { flags: UF2Flags.familyIDPresent, boardFamily: UF2_FAMILY, totalBlocks: pages.length };
  return Buffer.concat(pages.map((page, blockNumber) => encodeBlock({ ...common, ...page, blockNumber })));
}

/** Builds the stand-alone image. */
export async function buildRp2040(options: FirmwareOptions): Promise<Rp2040Firmware> {
  const sources = await imageSources(options);
  const units = [
    ...sources.engine.map((unit) =>
      withFlags(unit, ENGINE_FOR_SPEED.includes(path.basename(unit.file)) ? ["-O2"] : []),
    ),
    ...sources.ours.map((unit) => withFlags(unit, ["-O2"])),
  ];
  return buildOnPort(units, options.board as Board);
}

/** Builds an image of the port and these units, one of which defines xs_host_run. */
export async function buildOnPort(units: readonly Unit[], { flashBytes }: Board): Promise<Rp2040Firmware> {
  const [xs, sdk] = await Promise.all([engine(), picoSdk()]);
  const port = filesUnder(PORT, ".c").map((file) =>
    xs.ours(file, ...sdk.flags, "-O2", `-DPICO_FLASH_SIZE_BYTES=${flashBytes}`),
  );
  const objects = await compile(COMPILER, [...units, ...port, ...sdk.units], [...PROCESSOR, "-Os", HOT, WORD_ALIGNED]);
  const flags = [
    ...PROCESSOR,
    ...LINK_FLAGS,
    "-nostartfiles",
    "-Wl,--undefined=port_free_ram",
    `-Wl,--gc-sections,--no-warn-rwx-segments,-n,--defsym=store_offset=${STORE_OFFSET}`,
    `-T${LINKER_SCRIPT}`,
    "-lm",
  ];
  const elf = await link(COMPILER, "polypanel.elf", objects, flags, [LINKER_SCRIPT]);
  return { ...readProgram(await readFile(elf)), elf };
}
