import { type Display, type DisplayOptions, runModule } from "./display.js";

export interface Bench {
  display: Display;
  /** Plays a trace, and returns the lines that the firmware printed. */
  ask(trace: string): Promise<string[]>;
}

/** Boots host-test/firmware/peripherals.ts. */
export async function peripherals(options?: DisplayOptions): Promise<Bench> {
  const display = await runModule("host-test/firmware/peripherals.ts", {
    ...options,
    settings: { baud: 115200, ...options?.settings },
  });
  const ask = async (trace: string) =>
    Buffer.from(await display.send(trace), "hex")
      .toString()
      .split("\n")
      .slice(0, -1);
  return { display, ask };
}
