import type { RawData, WebSocket } from "ws";
import { z } from "zod";
import { ROWS } from "../models/st7796s-memory.js";
import type { View } from "../models/st7796s.js";
import { type FromPage, PATCH_HEADER, type ToPage } from "./page/messages.js";
import type { Simulator } from "./simulator.js";

const FRAME_MILLISECONDS = 33;
const POLICY_VIOLATION = 1008;

const pixel = z
  .int()
  .min(0)
  .max(ROWS - 1);
const request: z.ZodType<FromPage> = z.discriminatedUnion("type", [
  z.object({ type: z.literal(["shown", "lift", "stop", "reboot"]) }),
  z.object({ type: z.literal("touch"), x: pixel, y: pixel }),
  z.object({ type: z.literal("switch"), number: z.int().min(1), down: z.boolean() }),
  z.object({ type: z.literal("trace"), text: z.string() }),
  z.object({ type: z.literal("example"), name: z.string().optional() }),
  z.object({ type: z.literal("settings"), values: z.record(z.string(), z.string()) }),
]);

/** The band of rows in which the view differs from the one that a page has. */
function patch(view: View, shown?: View): Buffer | undefined {
  const { width, height, rgba } = view;
  const rows = (image: View, from: number, to = from + 1): Uint8Array =>
    image.rgba.subarray(4 * width * from, 4 * width * to);
  const same = (row: number): boolean => shown?.width === width && !Buffer.compare(rows(view, row), rows(shown, row));
  let [top, bottom] = [0, height];
  if (shown?.rgba === rgba) return undefined;
  while (top < bottom && same(top)) top++;
  while (top < bottom && same(bottom - 1)) bottom--;
  if (top === bottom) return undefined;
  const header = Buffer.alloc(PATCH_HEADER);
  [width, height, top, bottom - top].forEach((number, index) => header.writeUInt16LE(number, 2 * index));
  return Buffer.concat([header, rows(view, top, bottom)]);
}

/** One open page. It has at most one update on its way, so a slow page skips frames and costs nothing more. */
export class Viewer {
  #awaited = false;
  #view?: View;
  #state = "";
  #logPosition = 0;
  #touching = false;
  readonly #switchesDown = new Set<number>();

  constructor(
    private readonly socket: WebSocket,
    private readonly simulator: Simulator,
  ) {
    const timer = setInterval(() => this.#update(), FRAME_MILLISECONDS);
    socket.on("message", (data) => void this.#receive(data));
    socket.on("error", () => socket.terminate());
    socket.on("close", () => {
      clearInterval(timer);
      if (this.#touching) simulator.bench.lift();
      for (const number of this.#switchesDown) simulator.bench.setSwitch(number, false);
    });
  }

  #send(message: ToPage): void {
    this.socket.send(JSON.stringify(message));
  }

  #update(): void {
    if (this.#awaited || this.socket.bufferedAmount > 0) return;
    const { bench, log, state } = this.simulator;
    const changed = patch(bench.view, this.#view);
    const stateText = JSON.stringify(state);
    if (changed) this.socket.send(changed);
    if (changed || stateText !== this.#state || log.end !== this.#logPosition) {
      this.#send({
        type: "update",
        state: stateText === this.#state ? undefined : state,
        ...log.since(this.#logPosition),
      });
      this.#awaited = true;
    }
    [this.#view, this.#state, this.#logPosition] = [bench.view, stateText, log.end];
  }

  async #receive(data: RawData): Promise<void> {
    let message: FromPage;
    try {
      message = request.parse(JSON.parse(String(data)));
    } catch {
      return this.socket.close(POLICY_VIOLATION, "not a request");
    }
    try {
      const work = this.#act(message);
      if (!work) return;
      await work;
      this.#send({ type: "outcome" });
    } catch (error) {
      this.#send({ type: "outcome", mistake: (error as Error).message });
    }
  }

  /** Returns a promise for a request whose outcome the page shows. */
  #act(message: FromPage): Promise<void> | undefined {
    const { simulator } = this;
    switch (message.type) {
      case "trace":
        return simulator.playTrace(message.text);
      case "example":
        return simulator.showExample(message.name);
      case "settings":
        return simulator.changeSettings(message.values);
      case "shown":
        this.#awaited = false;
        return;
      case "touch":
        this.#touching = true;
        return void simulator.bench.touch(message.x, message.y);
      case "lift":
        this.#touching = false;
        return void simulator.bench.lift();
      case "switch":
        this.#switchesDown[message.down ? "add" : "delete"](message.number);
        return void simulator.bench.setSwitch(message.number, message.down);
      case "stop":
        return void simulator.bench.stopPlaying();
      case "reboot":
        return void simulator.bench.reboot();
    }
  }
}
