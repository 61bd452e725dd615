// Prints what ten times the trace, the project and the pictures cost, and how soon too much is refused.
import "../../tools/natives.js";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../../build/paths.js";
import { imageOf, folderOf, photograph, png, type Files } from "../assets/samples.js";
import { boot, type Protocol } from "../support/display.js";
import { frames, words } from "../support/dwin.js";
import { Random, times } from "../support/fuzz.js";
import { hex, packets } from "../support/topway.js";

interface Job {
  protocol: Protocol;
  trace: string;
  assets?: Files;
}

const lines = (count: number): Job => ({
  protocol: "dwin",
  trace: times(count, (at) => frames(`56 ${words(at % 400, 0, (at % 400) + 9, 9)}`)).join(""),
});

function project(pages: number, elements = 30): Job {
  const element = (at: number) => ({
    type: "number",
    vp: `0x${hex(0x80000 + 2 * at, 3)}`,
    box: [(at % 6) * 80, (Math.floor(at / 6) % 5) * 60, 70, 20],
  });
  const json = JSON.stringify({ pages: times(pages, () => ({ elements: times(elements, element) })) });
  const trace = times(pages, (page) => `${packets(`70 ${hex(page, 2)}`)} wait 100`).join("\n");
  return { protocol: "topway", trace, assets: { "project.json": json } };
}

async function pictures(count: number, image = photograph(32, 32)): Promise<Job> {
  const file = await png(image);
  const trace = times(count, (id) => frames(`70 ${words(id)}`)).join("");
  return { protocol: "dwin", trace, assets: Object.fromEntries(times(count, (id) => [`${id}.png`, file])) };
}

/** The processor time of `polypanel run` and its children, in seconds, and what it complained of. */
function runTool({ protocol, trace, assets }: Job): [seconds: number, complaint: string] {
  const file = join(folderOf({ "job.trace": trace }), "job.trace");
  const options = ["--protocol", protocol, ...(assets ? ["--assets", folderOf(assets)] : [])];
  const command = [process.execPath, join(root, "tools/polypanel.js"), "run", ...options, file];
  const { stderr } = spawnSync("bash", ["-c", 'TIMEFORMAT="%U %S"; time "$@"', "-", ...command], { encoding: "utf8" });
  const said = stderr.trim().split("\n");
  const [user, system] = said.pop()!.split(" ").map(Number);
  return [user + system, said.join(" ")];
}

/** The emulated RP2040's seconds from power-on, and millions of cycles awake from the first command on. */
async function runFirmware({ protocol, trace, assets }: Job): Promise<[seconds: number, megacycles: number]> {
  const options = { settings: { baud: 921600 }, assets: assets && folderOf(assets), flowControl: true };
  const display = await boot(protocol, { ...options, target: "rp2040" });
  await display.send(trace);
  if (display.messages.length) throw new Error(display.messages[0]);
  return [display.hardware.now() / 1e6, display.target.figures!().busyCycles / 1e6];
}

/** With "refusals" as the argument, only those are measured. */
const onlyRefusals = process.argv[2] === "refusals";

const compared = ([usual, tenfold]: number[]) =>
  `${usual.toFixed(1)} to ${tenfold.toFixed(1)} (${(tenfold / usual).toFixed(1)} x)`;

runTool(lines(1)); // Fills the build cache.
console.log(`An empty run takes ${runTool(lines(1))[0].toFixed(1)} s.\n`);
console.log("| From, to | `polypanel run`, seconds | RP2040, seconds | RP2040, million cycles |\n|---|---|---|---|");
for (const [title, ...jobs] of [
  ["2,000 to 20,000 commands", lines(2000), lines(20_000)],
  ["5 to 50 pages of 30 elements, each shown", project(5), project(50)],
  ["30 to 300 pictures, each drawn", await pictures(30), await pictures(300)],
] as const) {
  if (onlyRefusals) break;
  const runs = [await runFirmware(jobs[0]), await runFirmware(jobs[1])];
  const columns = [
    jobs.map((job) => runTool(job)[0]),
    runs.map(([seconds]) => seconds),
    runs.map(([, cycles]) => cycles),
  ];
  console.log(`| ${title} | ${columns.map(compared).join(" | ")} |`);
}

const random = new Random(1);
const noise = imageOf(480, 320, () => [random.below(256), random.below(256), random.below(256)]);
console.log("\n| Too much | Seconds | Refusal |\n|---|---|---|");
for (const [title, job] of [
  ["5,000 pictures", await pictures(5000)],
  ["100 screens of noise", await pictures(100, noise)],
  ["5,000 elements on a page", project(1, 5000)],
  ["5,000 pages", project(5000)],
] as const) {
  const [seconds, complaint] = runTool(job);
  console.log(`| ${title} | ${seconds.toFixed(1)} | ${complaint} |`);
}
