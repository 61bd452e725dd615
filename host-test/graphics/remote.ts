import { runModule, type Display, type DisplayOptions } from "../support/display.js";
import type { Screen } from "./reference.js";

export type Call = [method: string, ...values: unknown[]];

export interface Remote extends Display {
  /** Runs calls on the canvas or the panel, with raw bytes in between for a stream. Returns the results that there are. */
  call(...calls: (Call | Uint8Array)[]): Promise<unknown[]>;
  /** The bytes on the panel's bus that the calls cause. */
  cost(...calls: Call[]): Promise<number>;
}

const encode = (call: Call) => Buffer.from(`${JSON.stringify(call).replace(/.{1,200}/g, "+$&\0")}!`);

/** The firmware's canvas and panel on desktop XS, with no protocol in front of them. */
export async function remote(options: DisplayOptions & Partial<Screen> = {}): Promise<Remote> {
  const { rotation = 0, screen } = options;
  const display = await runModule("host-test/firmware/remote-canvas.ts", {
    flowControl: true,
    settings: { rotation },
    ...options,
  });
  const call: Remote["call"] = async (...calls) => {
    const reply = await display.send(
      ...calls.flatMap((each) => (each instanceof Uint8Array ? [each, "wait 300"] : [encode(each)])),
    );
    const lines = Buffer.from(reply, "hex").toString().split("\n").slice(0, -1);
    return lines.map((line) => JSON.parse(line));
  };
  const cost: Remote["cost"] = async (...calls) => {
    const before = display.spiBytes;
    await call(...calls);
    return display.spiBytes - before;
  };
  await call(["open", { rotation, screen }]);
  return Object.assign(display, { call, cost });
}
