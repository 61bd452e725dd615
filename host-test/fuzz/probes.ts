import assert from "node:assert/strict";
import type { Display, Protocol } from "../support/display.js";

export interface Probe {
  /** A command that is answered in any state. */
  trace: string;
  answer: RegExp;
}

export const PROBES: Record<Protocol, Probe> = {
  digole: { trace: `"RPNXYI"`, answer: /f{8}$/ },
  clever: { trace: "01 0A 02 04 39 00 64 0A B8 0D", answer: /06$/ },
  topway: { trace: "AA 30 CC33C33C", answer: /5265616479/ },
  dwin: { trace: "AA 00 CC33C33C", answer: /aa004f4b/ },
};

/** XS's own wording, which means that a script met something that its author had not thought of. */
const SCRIPT_ERROR = /undefined|no function|not a function|coerce|invalid|byteLength|overflow|not enough memory/i;

/** The display runs the next command, and all that it has complained of so far was foreseen. */
export async function assertAlive(display: Display, { trace, answer }: Probe): Promise<void> {
  assert.match(await display.send(trace), answer);
  assert.deepEqual(
    display.messages.filter((message) => SCRIPT_ERROR.test(message)),
    [],
  );
}
