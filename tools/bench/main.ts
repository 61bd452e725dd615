import "../natives.js";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { program } from "commander";
import { root } from "../../build/paths.js";
import { cleverFigures } from "./clever.js";
import { drawingFigures } from "./drawing.js";
import { dwinFigures } from "./dwin.js";
import { healthFigures } from "./health.js";
import { recordingFigures } from "./recordings.js";
import { chart, markdownTable, type Result, resultTable } from "./report.js";
import type { Conditions, Figure } from "./rig.js";
import { storedFigures } from "./stored.js";

const PAGE = path.join(root, "docs/performance.md");
const CHART = path.join(root, "docs/performance.svg");

interface Options {
  only?: string;
  commands: string;
  profile?: boolean;
  elf?: string;
  bootRom?: string;
  write?: boolean;
}

function columnsFor({ elf, bootRom, profile }: Options): Map<string, Conditions> {
  const onProfile = profile ? (table: string[][]) => console.log(`${markdownTable(table)}\n`) : undefined;
  const columns = new Map<string, Conditions>([
    ["No stalls", { cache: false, onProfile }],
    ["Flash cache", { cache: true, onProfile }],
  ]);
  if (!elf) return columns;
  const image = { elf, bootRom: bootRom ? readFileSync(bootRom) : undefined, onProfile };
  return columns.set("SDK, no stalls", { ...image, cache: false }).set("SDK, flash cache", { ...image, cache: true });
}

async function measure(figure: Figure, columns: Map<string, Conditions>): Promise<Result> {
  const result: Result = { figure, values: [] };
  for (const [column, conditions] of columns) {
    if (figure.untimed && conditions.cache) {
      result.values.push(result.values[result.values.length - 1]);
      continue;
    }
    console.error(`${figure.name} (${column})`);
    const { value, limit } = await figure.measure(conditions);
    result.values.push(value);
    result.limit = limit;
  }
  return result;
}

async function bench(recordings: string | undefined, options: Options): Promise<void> {
  const wanted = new RegExp(options.only ?? "", "i");
  const all = [
    ...drawingFigures,
    ...storedFigures,
    ...cleverFigures,
    ...dwinFigures,
    ...healthFigures(Number(options.commands)),
    ...(recordings ? recordingFigures(recordings) : []),
  ];
  const figures = all.filter(({ name }) => wanted.test(name));
  if (figures.length === 0) throw new Error(`no workload matches "${options.only}"`);

  const columns = columnsFor(options);
  const results: Result[] = [];
  for (const figure of figures) results.push(await measure(figure, columns));
  const table = resultTable(results, [...columns.keys()]);
  console.log(table);
  if (!options.write) return;
  const page = readFileSync(PAGE, "utf8").replace(/^\| Workload .*(\n\|.*)*/m, () => table);
  writeFileSync(PAGE, page);
  writeFileSync(CHART, chart(results, [...columns.keys()]));
}

await program
  .name("npm run bench --")
  .description("Measures the firmware on the emulated RP2040. docs/performance.md explains the figures.")
  .argument("[recordings]", "a folder of traces to replay as well")
  .option("--only <pattern>", "run the workloads whose names match")
  .option("--commands <count>", "how many commands the search for leaks sends to each protocol", "10000")
  .option("--profile", "show which functions take the cycles")
  .option("--elf <file>", "also measure this image from the Moddable SDK")
  .option("--boot-rom <file>", "the RP2040's boot ROM, which that image needs")
  .option("--write", "put the table and the chart into the docs")
  .action(bench)
  .parseAsync()
  .catch((error: Error) => {
    console.error(`bench: ${error.message}`);
    process.exitCode = 1;
  });
