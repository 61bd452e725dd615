// The part of pico-sdk that the port calls, compiled without its CMake build.
import { mkdir, readFile, readdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { cached, cachedText } from "./cache.js";
import { compile, link, type Unit } from "./compile.js";
import { FLASH_BASE, readProgram } from "./rp2040-elf.js";
import { vendor } from "./vendor.js";

export const COMPILER = "arm-none-eabi-gcc";
export const PROCESSOR = ["-mcpu=cortex-m0plus", "-mthumb", "--specs=nano.specs"];

const SOURCES = [
  "common/hardware_claim/claim.c",
  "rp2040/pico_platform/platform.c",
  ...["clocks", "dma", "flash", "gpio", "i2c", "irq", "pio", "pll", "spi", "sync", "ticks", "timer", "uart"]
    .concat("sync_spin_lock", "watchdog", "xip_cache", "xosc")
    .map((name) => `rp2_common/hardware_${name}/${name}.c`),
  "rp2_common/pico_divider/divider_hardware.S",
  "rp2_common/pico_platform_common/common.c",
  "rp2_common/pico_runtime_init/runtime_init_clocks.c",
];

/** Division goes to the hardware divider. */
export const LINK_FLAGS = ["idiv", "idivmod", "uidiv", "uidivmod", "ldivmod", "uldivmod"].map(
  (name) => `-Wl,--wrap=__aeabi_${name}`,
);

const CONFIGURATION = {
  NDEBUG: 1,
  PICO_RP2040: 1,
  PICO_32BIT: 1,
  PICO_ON_DEVICE: 1,
  PICO_BUILD: 1,
  PICO_NO_HARDWARE: 0,
  PICO_NO_BINARY_INFO: 1,
  PICO_NO_FPGA_CHECK: 1,
  PICO_INCLUDE_RTC_DATETIME: 1,
  PICO_DISABLE_SHARED_IRQ_HANDLERS: 1,
  // Quad SPI at 62.5 MHz, as on the Pico.
  PICO_FLASH_SPI_CLKDIV: 2,
  PICO_RP2040_B0_SUPPORTED: 1,
};

/** Two headers that CMake would write. The configuration comes as flags instead. */
function generatedHeaders(): Promise<string> {
  return cached("generated/pico-sdk-headers", async (folder) => {
    await mkdir(path.join(folder, "pico"), { recursive: true });
    for (const name of ["config_autogen.h", "version.h"]) await writeFile(path.join(folder, "pico", name), "");
  });
}

async function includeFlags(source: string): Promise<string[]> {
  const folders = [await generatedHeaders(), path.join(source, "rp2040/boot_stage2/asminclude")];
  for (const group of ["common", "rp2040", "rp2_common"]) {
    const libraries = (await readdir(path.join(source, group))).sort();
    const wanted = libraries.filter((name) => /^(hardware|boot|pico)_/.test(name));
    folders.push(...wanted.map((name) => path.join(source, group, name, "include")));
  }
  return folders.flatMap((folder) => ["-isystem", folder]);
}

/** CRC-32/MPEG-2, which the boot ROM checks before it runs the second-stage loader (RP2040 datasheet 2.8.1.3.1). */
export function loaderChecksum(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  }
  return crc >>> 0;
}

/** The image's first 256 bytes, as assembly: the loader that sets up the flash, padded, and its checksum. */
async function secondStage(loader: Unit): Promise<string> {
  const objects = await compile(COMPILER, [loader], PROCESSOR);
  const flags = [...PROCESSOR, "-nostdlib", "-Wl,-n,-e,0", `-Wl,-Ttext=${FLASH_BASE.toString(16)}`];
  const padded = new Uint8Array(252);
  padded.set(readProgram(await readFile(await link(COMPILER, "boot2.elf", objects, flags))).image);
  return cachedText("boot2.S", `.section .boot2, "a"\n.byte ${padded.join()}\n.word ${loaderChecksum(padded)}\n`);
}

/** The SDK's own units, and the flags for code that includes its headers. */
export async function picoSdk(): Promise<{ units: Unit[]; flags: string[] }> {
  const source = path.join(await vendor("pico-sdk"), "src");
  const defines = Object.entries(CONFIGURATION).map(([name, value]) => `-D${name}=${value}`);
  const flags = [...(await includeFlags(source)), ...defines];
  const unit = (file: string): Unit => ({
    file: path.resolve(source, file),
    flags: [...flags, "-Os", "-ffunction-sections", "-fdata-sections"],
  });
  const loader = await secondStage(unit("rp2040/boot_stage2/boot2_w25q080.S"));
  return { units: [...SOURCES, loader].map(unit), flags };
}
