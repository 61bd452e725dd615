import path from "node:path";
import { bundle } from "./bundle.js";
import { bytecodeFile, resourceFile } from "./bytecode.js";
import type { Unit } from "./compile.js";
import { engine } from "./engine.js";
import type { FirmwareOptions } from "./firmware.js";
import { filesUnder, root } from "./paths.js";

export const FIRMWARE_FOLDERS = ["system", "drivers", "graphics", "storage", "protocols"];

/** The C that is the same in every build. */
function kernelFiles(): string[] {
  const ports = path.join(root, "drivers/ports") + path.sep;
  return FIRMWARE_FOLDERS.flatMap((folder) => filesUnder(folder, ".c")).filter((file) => !file.startsWith(ports));
}

/** All of a stand-alone image but its port. */
export interface ImageSources {
  engine: Unit[];
  /** The XS host, the kernels, the bytecode and the resources. */
  ours: Unit[];
}

export async function imageSources(options: FirmwareOptions): Promise<ImageSources> {
  const [xs, scripts] = await Promise.all([engine(), bundle(options)]);
  const generated = [await bytecodeFile(xs, scripts), await resourceFile()];
  const host = ["build/xs/host.c", "build/xs/machine.c", ...generated];
  return {
    engine: xs.machine,
    ours: [...host.map((file) => xs.ours(file, "-DmxRun=1")), ...kernelFiles().map((file) => xs.ours(file))],
  };
}
