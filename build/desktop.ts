import { compile, link, SANITIZERS } from "./compile.js";
import { engine } from "./engine.js";
import type { FirmwareOptions } from "./firmware.js";
import { imageSources } from "./image.js";
import { filesUnder } from "./paths.js";

/** Builds the firmware as a program for this computer. With `sanitize`, our C runs under ASan and UBSan. */
export async function buildDesktop(options: FirmwareOptions & { sanitize?: boolean }): Promise<string> {
  const [xs, sources] = await Promise.all([engine(), imageSources(options)]);
  const port = filesUnder("drivers/ports/desktop", ".c").map((file) => xs.ours(file));
  const checks = options.sanitize ? SANITIZERS : [];
  const objects = [
    ...(await compile("cc", sources.engine, ["-O1"])),
    ...(await compile("cc", [...sources.ours, ...port], ["-O1", "-DPORT_TRACES", ...checks])),
  ];
  const dropUnused = process.platform === "darwin" ? "-Wl,-dead_strip" : "-Wl,--gc-sections";
  return link("cc", "polypanel-desktop", objects, [...checks, dropUnused, "-lm"]);
}
