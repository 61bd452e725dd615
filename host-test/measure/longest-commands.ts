// Prints how long each worst case delays the next reply on the emulated RP2040, and starves the watchdog.
// An argument picks the cases whose protocol and title it matches; --profile after it shows where the cycles go.
import "../../tools/natives.js";
import { Profiler } from "../../tools/bench/profiler.js";
import { markdownTable } from "../../tools/bench/report.js";
import type { Rp2040Target } from "../../tools/targets/rp2040/index.js";
import { PROBES } from "../fuzz/probes.js";
import { boot, type Display } from "../support/display.js";
import { WORST_CASES, type WorstCase } from "./worst-commands.js";

/** Returns a function that gives the longest time so far between two writes to the watchdog, in microseconds. */
function watchFeeding({ target, hardware }: Display): () => number {
  const { watchdog } = (target as Rp2040Target).machine.chip;
  const write = watchdog.writeUint32.bind(watchdog);
  let [fed, longest] = [hardware.now(), 0];
  watchdog.writeUint32 = (offset, value) => {
    [fed, longest] = [hardware.now(), Math.max(longest, hardware.now() - fed)];
    write(offset, value);
  };
  return () => longest;
}

async function measure({
  protocol,
  screen = "native",
  files,
  before = "",
  command,
  several,
}: WorstCase): Promise<string> {
  const assets = { files: new Map(Object.entries((await files?.()) ?? {})) };
  const settings = { baud: 921600, screen, "digole.startScreen": "off" };
  const display = await boot(protocol, { target: "rp2040", settings, assets, flowControl: true });
  await display.send(before);
  const longestFast = watchFeeding(display);
  const start = display.hardware.now();
  const profiler = process.argv[3] === "--profile" && new Profiler(display.target as Rp2040Target);
  const reply = await display.send(command, PROBES[protocol].trace);
  if (profiler) console.log(markdownTable(profiler.table(1, 16)));
  if (!PROBES[protocol].answer.test(reply)) throw new Error(`the next command was answered with "${reply}"`);
  const seconds = (microseconds: number) => `${(microseconds / 1e6).toFixed(2)} s`;
  const replies = display.hardware.line.replies.map(({ time }) => time).filter((time) => time > start);
  const waits = several ? replies.map((time, at) => time - (replies[at - 1] ?? start)) : [replies.at(-1)! - start];
  return [seconds(Math.max(...waits)), seconds(longestFast()), [...new Set(display.messages)].join("; ")].join(" | ");
}

const wanted = new RegExp(process.argv[2] ?? "");
console.log("| Protocol | Command | Next reply after | Watchdog unfed for | Reported |\n|---|---|---|---|---|");
for (const each of WORST_CASES.filter(({ protocol, title }) => wanted.test(`${protocol} ${title}`))) {
  const result = await measure(each).catch((error: Error) => ((process.exitCode = 1), `FAILED: ${error.message}`));
  console.log(`| ${each.protocol} | ${each.title} | ${result} |`);
}
