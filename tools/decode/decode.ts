import { openSession, type SessionOptions } from "../session.js";
import type { Step } from "../trace/parse.js";
import { HOLD_MILLISECONDS } from "../trace/player.js";
import { CommandTrace, type TraceEvent } from "./command-trace.js";
import { hexDump } from "./describe.js";

/** Longer than any silence that the decoder gives a meaning, but for a `topway.timeout` chosen so. */
const LONG_SILENCE = 5000;

/** To a decoder, a touch or a reboot is only a silence, and the rate is always right. */
function onTheWire(step: Step): Step[] {
  if (step.kind === "bytes" || step.kind === "wait") return [step];
  if (step.kind === "baud") return [];
  return [{ kind: "wait", milliseconds: step.kind === "reboot" ? LONG_SILENCE : HOLD_MILLISECONDS, place: step.place }];
}

/** Tells of every command, every fault, and the bytes between them, in order. */
export async function decode(
  steps: readonly Step[],
  settings: SessionOptions["settings"],
  tell: (event: TraceEvent) => void,
): Promise<void> {
  const input = Buffer.concat(steps.flatMap((step) => (step.kind === "bytes" ? [step.bytes] : [])));
  const trace = await CommandTrace.create();
  const session = await openSession({ settings, entry: "tools/decode/firmware.ts", observer: trace, split: 1024 });

  let told = 0;
  const tellSkipped = (end: number): void => {
    const offset = Math.max(told, trace.position);
    const detail = `[${hexDump({ start: input.subarray(offset, end), length: end - offset })}]`;
    if (end > offset) tell({ kind: "command", offset, text: "skipped", detail });
    told = Math.max(told, end);
  };
  trace.onBoot = () => session.settings;
  trace.onEvent = (event) => {
    if (event.code || event.kind === "error") tellSkipped(event.offset);
    tell(event);
  };

  try {
    await session.boot();
    await session.play([...steps.flatMap(onTheWire), { kind: "wait", milliseconds: LONG_SILENCE, place: "" }]);
    tellSkipped(input.length);
  } finally {
    await session.close();
  }
}
