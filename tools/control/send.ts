import { InputError } from "../input-error.js";
import type { Step } from "../trace/parse.js";
import { Channel, inSession } from "./channel.js";
import type { Wire } from "./wire.js";

export function checkSendable(steps: readonly Step[]): void {
  const manual = steps.find(({ kind }) => kind === "touch" || kind === "press" || kind === "release");
  if (manual) throw new InputError(`${manual.place}: "${manual.kind}" cannot be sent over a serial port`);
}

/** Plays a trace as the host, and returns the replies up to `linger` milliseconds after it. */
export async function send(wire: Wire, steps: readonly Step[], linger: number, baud?: number): Promise<Buffer> {
  const replies: Buffer[] = [];
  const listen = async (milliseconds: number): Promise<void> => {
    const end = wire.now() + milliseconds;
    do replies.push(await wire.read(Math.max(0, end - wire.now())));
    while (wire.now() < end);
  };
  const findBaud = (): Promise<void> => (baud ? wire.setBaud(baud) : inSession(wire, {}, async () => {}));

  await findBaud();
  for (const step of steps) {
    if (step.kind === "bytes") await wire.write(step.bytes);
    if (step.kind === "wait") await listen(step.milliseconds);
    if (step.kind === "baud") await wire.setBaud(step.baud);
    if (step.kind === "reboot") {
      await listen(linger);
      await (await Channel.open(wire)).close(true);
      await findBaud();
    }
  }
  await listen(linger);
  return Buffer.concat(replies);
}
