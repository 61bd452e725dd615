import assert from "node:assert/strict";
import { loadAssets } from "../../tools/assets/load.js";
import { loadExamples } from "../../tools/examples.js";
import type { Assets } from "../../tools/session.js";
import { assertSamePicture, boot, play, type DisplayOptions, type Protocol } from "../support/display.js";
import { fuzz, times } from "../support/fuzz.js";
import { assertAlive, PROBES } from "./probes.js";
import { trafficFor } from "./traffic.js";

interface Subject {
  protocol: Protocol;
  settings?: Record<string, string>;
  /** The milliseconds of silence that docs/testing.md promises to be enough, and a tenth more. */
  silence: number;
  /** Commands that rightly change the link, restart, wait for a person or a file, look ahead, or answer for hours. */
  leftOut: RegExp;
  /** Commands whose result rightly depends on when they run. */
  timed: RegExp;
  /** In place of the protocol's usual probe. */
  trace?: string;
}

const digole = {
  protocol: "digole",
  silence: 4400,
  leftOut: /^(SB|RPNXY[WC]|TUCHC|DLY|FLMRD|SLCD)/,
  timed: /^(CS|DN)/,
} as const;
const topway = { protocol: "topway", silence: 4400, leftOut: /^(E0|E4|EE|96)/, timed: /^(9B|9C|3B|3C|5E)/ } as const;
const SUBJECTS: Subject[] = [
  digole,
  { ...digole, settings: { "digole.firmware": "3.0", screen: "160x128" } },
  { protocol: "clever", silence: 220, leftOut: /^7E/, timed: /^$/ },
  topway,
  { ...topway, settings: { "topway.packet": "length", screen: "800x480" }, trace: "AA 0005 30 CC33C33C" },
  { protocol: "dwin", silence: 1100, leftOut: /^(E0|E4|F2)/, timed: /^(9A|9B|44)/ },
];

for (const { protocol, settings: own, silence, leftOut, timed, trace = PROBES[protocol].trace } of SUBJECTS) {
  describe(`${protocol} ${JSON.stringify(own ?? {})} under random traffic`, () => {
    const settings = { ...own, protocol, baud: 921600 };
    let options: DisplayOptions;

    before(async () => {
      const folder = loadExamples().find((example) => example.settings.protocol === protocol)?.assets;
      const assets: Assets | undefined = folder ? await loadAssets(folder) : undefined;
      options = { settings, assets, flowControl: true };
    });

    fuzz("survives under ASan and UBSan, and runs the first command after the stated silence", async (random) => {
      const traffic = await trafficFor(random, settings, [leftOut]);
      const display = await boot(protocol, { ...options, sanitize: true });
      for (let burst = 0; burst < 5; burst++) {
        const unfinished = traffic.command().slice(0, -1 - random.below(6));
        await display.send(times(40, () => traffic.damaged()).flat(), unfinished);
        await display.send(`wait ${silence}`);
        await assertAlive(display, { ...PROBES[protocol], trace });
      }
      assert.ok(display.commands > 20, "hardly any command ran");
    });

    fuzz("gives the same result however the input is split", async (random) => {
      const traffic = await trafficFor(random, settings, [leftOut, timed]);
      const bytes = times(40, () => (protocol === "digole" ? traffic.command() : traffic.damaged())).flat();
      // The silence lets an unfinished last command time out in both runs, however long the ones before it took.
      const input = `${Buffer.from(bytes).toString("hex")} wait ${2 * silence}`;
      const whole = await play(protocol, input, { ...options, split: 4096 });
      const pieces = await play(protocol, input, { ...options, split: [1, 1 + random.below(9), 1, 2] });
      assert.deepEqual([pieces.reply, pieces.commands, pieces.errors], [whole.reply, whole.commands, whole.errors]);
      assertSamePicture(pieces, whole);
    });
  });
}
