// FUZZ_ROUNDS makes these run longer, and FUZZ_SEED starts them elsewhere.
import assert from "node:assert/strict";
import { Settings } from "../../system/settings.js";
import { loadExamples } from "../../tools/examples.js";
import { loadProtocols } from "../../tools/protocols.js";
import { assertSamePicture, boot, play, type DisplayOptions, type Protocol } from "../support/display.js";
import { Traffic } from "./traffic.js";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 2);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

interface Subject {
  protocol: Protocol;
  settings?: Record<string, string>;
  /** Commands that rightly change the link, restart, wait for a person or a file, look ahead, or answer for hours. */
  leftOut: RegExp;
  /** Commands whose result rightly depends on when they run. */
  timed: RegExp;
  /** A command that is answered in any state, and the end of that answer. */
  probe: [trace: string, answer: RegExp];
}

const digole = { protocol: "digole", leftOut: /^(SB|RPNXY[WC]|TUCHC|DLY|FLMRD|SLCD)/, timed: /^(CS|DN)/, probe: [`"RPNXYI"`, /^f{8}$/] } satisfies Subject;
const topway = { protocol: "topway", leftOut: /^(E0|E4|EE|96)/, timed: /^(9B|9C|3B|3C|5E)/ } as const;
const SUBJECTS: Subject[] = [
  digole,
  { ...digole, settings: { "digole.firmware": "3.0", screen: "160x128" } },
  { protocol: "clever", leftOut: /^7E/, timed: /^$/, probe: ["01 0A 02 04 39 00 64 0A B8 0D", /^06$/] },
  { ...topway, probe: ["AA 30 CC33C33C", /5265616479/] },
  { ...topway, settings: { "topway.packet": "length", screen: "800x480" }, probe: ["AA 0005 30 CC33C33C", /5265616479/] },
  { protocol: "dwin", leftOut: /^(E0|E4|F2)/, timed: /^(9A|9B|44)/, probe: ["AA 00 CC33C33C", /^aa004f4b/] },
];

async function prepare({ protocol, settings: own }: Subject, seed: number, leftOut: RegExp[]) {
  const settings = { ...own, protocol, baud: 921600, "topway.timeout": 1 };
  const declared = (await loadProtocols())[protocol];
  const stored = new Settings(settings);
  const commands = declared.topics
    .flatMap((topic) => topic.commands)
    .filter(({ code, when, from }) => (when?.(stored) ?? true) && from !== "storage" && !leftOut.some((codes) => codes.test(code)));
  const assets = (await loadExamples()).find((example) => example.settings.protocol === protocol)?.assets;
  const options: DisplayOptions = { settings, assets, flowControl: true };
  return { traffic: new Traffic(seed, declared, commands, declared.syntax(stored, "uart")), options };
}

for (const subject of SUBJECTS) {
  describe(`${subject.protocol} ${JSON.stringify(subject.settings ?? {})} under random traffic`, () => {
    for (let seed = SEED; seed < SEED + ROUNDS; seed++) {
      it(`survives under ASan and UBSan, and answers after five seconds of silence (seed ${seed})`, async () => {
        const { traffic, options } = await prepare(subject, seed, [subject.leftOut]);
        const display = await boot(subject.protocol, { ...options, sanitize: true });
        for (let burst = 0; burst < 5; burst++) {
          await display.send(Array.from({ length: 40 }, () => traffic.damaged()).flat());
          await display.send("wait 5000");
          assert.match(await display.send(subject.probe[0]), subject.probe[1]);
        }
        assert.ok(display.commands > 20, "hardly any command ran");
        assert.deepEqual(display.messages.filter((message) => /undefined|no function|coerce/i.test(message)), []);
      });

      it(`gives the same result however the input is split (seed ${seed})`, async () => {
        const { traffic, options } = await prepare(subject, seed, [subject.leftOut, subject.timed]);
        const input = Array.from({ length: 40 }, () => (subject.protocol === "digole" ? traffic.command() : traffic.damaged())).flat();
        const whole = await play(subject.protocol, input, { ...options, split: 4096 });
        const pieces = await play(subject.protocol, input, { ...options, split: [1, 1 + traffic.below(9), 1, 2] });
        assert.deepEqual([pieces.reply, pieces.commands, pieces.errors], [whole.reply, whole.commands, whole.errors]);
        assertSamePicture(pieces, whole);
      });
    }
  });
}
