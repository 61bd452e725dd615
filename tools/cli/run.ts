import { writeFileSync } from "node:fs";
import { Command, Option } from "commander";
import { loadBoard } from "../boards.js";
import { addDisplayOptions, chosenSettings, noteForgottenSettings, type DisplayOptions } from "../display-options.js";
import { checkWritable, PNG_FILE } from "../output-file.js";
import { openSession, type Outcome, TARGETS } from "../session.js";
import { StateFolder } from "../state-folder.js";
import { FirmwareFailure } from "../targets/target.js";
import { printNote, spacedHex } from "../terminal.js";
import { INPUTS_HELP, readInputs } from "../trace/read.js";

interface RunOptions extends DisplayOptions {
  target: (typeof TARGETS)[number];
  flowControl?: boolean;
  png?: string;
  json?: boolean;
}

const ERRORS_SHOWN = 20;

function summary({ reply, commands, errors, lostBytes, spiBytes, ...figures }: Outcome): string {
  const lines = errors.slice(0, ERRORS_SHOWN).map(({ offset, message }) => `error at byte ${offset}: ${message}`);
  if (errors.length > ERRORS_SHOWN) lines.push(`and ${errors.length - ERRORS_SHOWN} more errors; --json lists all`);
  if (reply) lines.push(`reply: ${spacedHex(reply)}`);
  lines.push(`commands: ${commands}, errors: ${errors.length}, bytes lost: ${lostBytes}, SPI bytes: ${spiBytes}`);
  if (figures.elapsedMs !== undefined) {
    const { elapsedMs, busyCycles, minFreeRamBytes } = figures;
    lines.push(`emulated time: ${elapsedMs.toFixed(1)} ms, busy cycles: ${busyCycles}, free RAM: ${minFreeRamBytes}`);
  }
  return lines.join("\n");
}

async function run(files: string[], options: RunOptions): Promise<void> {
  const settings = chosenSettings(options);
  const board = loadBoard(options.board);
  if (options.png !== undefined) checkWritable(options.png, PNG_FILE);
  const { steps, wanted } = await readInputs(files);
  const state = options.state === undefined ? undefined : new StateFolder(options.state);
  const session = await openSession({ ...options, board, settings, flash: state?.load(board), onNote: printNote });
  session.check(steps);
  noteForgottenSettings(wanted, session.settings.stored);
  const touch = steps.find(({ kind }) => kind === "touch");
  if (touch && !board.touch) printNote(`${touch.place}: the board "${board.name}" has no touch screen to feel this`);

  const faults: string[] = [];
  try {
    await session.boot();
    await session.play(steps);
    session.hardware.panel.finish();
  } catch (error) {
    if (!(error instanceof FirmwareFailure)) throw error;
    faults.push(error.message);
  } finally {
    await session.close();
  }

  state?.save(session.hardware.flash.bytes);
  // Looking at the glass can find a violation, whether or not a picture was asked for.
  const png = session.png();
  if (options.png !== undefined) writeFileSync(options.png, png);
  const outcome = session.outcome();
  console.log(options.json ? JSON.stringify(outcome) : summary(outcome));

  const { mismatch } = session.hardware.line;
  if (mismatch) {
    const [host, device] = [mismatch.host, mismatch.device].map(Math.round);
    printNote(`the host sent at ${host} baud while the display listened at ${device}; try --set baud=${host}`);
  }
  faults.push(...outcome.violations.map((violation) => `violation: ${violation}`));
  if (outcome.lostBytes) faults.push(`${outcome.lostBytes} bytes from the host were lost; try --flow-control`);
  for (const fault of faults) printNote(fault);
  if (faults.length) process.exitCode = 1;
}

export default addDisplayOptions(new Command("run"))
  .summary("play a host's bytes on the firmware, without a board")
  .description("Boots the firmware, feeds it the files at the line's baud rate, and stops when it has caught up.")
  .argument("[file...]", INPUTS_HELP)
  .addOption(new Option("--target <name>", "where the firmware runs").choices(TARGETS).default("desktop"))
  .option("--flow-control", "the host pauses while BUSY is high")
  .option("--png <file>", "write what a viewer sees")
  .option("--json", "print the result as one JSON object")
  .addHelpText("after", `\nExample:\n  echo '"CL" "TTHello\\0"' | polypanel run --protocol digole --png hello.png`)
  .action(run);
