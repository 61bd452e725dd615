import { readFileSync } from "node:fs";
import path from "node:path";
import { filesUnder } from "../../build/paths.js";
import { parseTrace, settingsHeader, type Step } from "../trace/parse.js";
import { type Conditions, type Figure, Rig } from "./rig.js";

/** The commands that change the baud rate: Digole's SB with each of its endings, and the 0xE0 of Topway and DWIN. */
const SET_BAUD = /SB\d{3,6}(\r\n|\r|\n|\0)|\xaa\xe0\x55\xaa\x5a\xa5.{1,8}?\xcc\x33\xc3\x3c/gs;

/** The recording as a host would send it that keeps to one rate throughout. */
function atOneRate(steps: Step[]): Step[] {
  return steps
    .filter(({ kind }) => kind !== "baud")
    .map((step) => {
      if (step.kind !== "bytes") return step;
      return {
        ...step,
        bytes: Buffer.from(Buffer.from(step.bytes).toString("latin1").replace(SET_BAUD, ""), "latin1"),
      };
    });
}

async function lostBytes(conditions: Conditions, file: string, baud?: number, flowControl = false): Promise<number> {
  const text = readFileSync(file, "utf8");
  const settings = settingsHeader(text);
  const steps = parseTrace(text, file);
  const rig = await Rig.openAsGiven(conditions, { settings: { ...settings, ...(baud && { baud }) }, flowControl });
  try {
    await rig.time(baud ? atOneRate(steps) : steps, { rejections: true });
    if (baud && rig.hardware.line.deviceBaud !== baud) throw new Error("it changes the baud rate");
  } catch (cause) {
    throw new Error(`${path.basename(file)}: ${(cause as Error).message}`, { cause });
  }
  const lost = rig.target.lostBytes;
  if (lost) console.error(`${path.basename(file)} loses ${lost} bytes`);
  return lost;
}

/** Figures for the traces below a folder, each with a `# settings:` header. */
export function recordingFigures(folder: string): Figure[] {
  const all = filesUnder(path.resolve(folder), ".hex");
  const figure = (name: string, files: string[], baud?: number, flowControl?: boolean): Figure => ({
    name: `${name}: lost`,
    unit: "bytes",
    most: 0,
    async measure(conditions) {
      if (files.length === 0) throw new Error(`there is no such recording in ${folder}`);
      let value = 0;
      for (const file of files) value += await lostBytes(conditions, file, baud, flowControl);
      return { value };
    },
  });
  const colourDemo = all.filter((file) => file.endsWith("official2017_color_demo.hex"));
  return [
    figure("Digole's colour demo at its own baud rate", colourDemo),
    figure(`${all.length} recordings at 115,200 baud without flow control`, all, 115_200),
    figure(`${all.length} recordings at 921,600 baud with BUSY`, all, 921_600, true),
  ];
}
