import type { Duplex } from "node:stream";
import type { Board } from "../../drivers/boards/board.js";
import { DECLARED, type SettingKey } from "../../system/settings.js";
import type { Example } from "../examples.js";
import { provision } from "../provision.js";
import { DESCRIPTIONS } from "../settings.js";
import { InputError } from "../input-error.js";
import { parseTrace } from "../trace/parse.js";
import { Bench, type BenchOptions } from "./bench.js";
import type { HostSide } from "./host-port.js";
import { Log } from "./log.js";
import type { SettingField, State } from "./page/messages.js";

/** A host that is this many bytes ahead of the line is made to wait. */
const HOST_LEAD = 4096;
const MOST_UNREAD_REPLY = 1 << 16;
/** A host that has ended its side of a connection keeps the other until it has its replies. In milliseconds. */
const LINGER = 500;

export interface SimulatorOptions {
  board: Board;
  /** The user's own display, changed in place. */
  flash: Uint8Array;
  examples: readonly Example[];
  flowControl?: boolean;
  /** Opens on an example of the stored protocol. */
  demo?: boolean;
}

/**
 * The user's display, and the hosts that talk to it. An example runs on a flash of its own, so it cannot touch what the
 * user has stored, and gives way as soon as a host turns up.
 */
export class Simulator implements HostSide {
  readonly log = new Log();
  /** What hosts can open, for the page to show. */
  readonly ports: string[] = [];
  /** Rejects if the simulator cannot go on. */
  readonly failure: Promise<never>;
  #fail!: (error: unknown) => void;
  #bench!: Bench;
  /** The user's display, which is off while an example is on show. */
  #own!: Bench;
  #example?: Example;
  #exampleWasChosen = false;
  #changes = Promise.resolve();
  #changing = 0;
  readonly #hosts = new Set<string>();
  readonly #streams = new Set<Duplex>();
  /** From hosts, while the user's display is not yet listening. */
  #early: Uint8Array[] = [];

  private constructor(private readonly options: SimulatorOptions) {
    this.failure = new Promise((_, reject) => (this.#fail = reject));
  }

  static async start(options: SimulatorOptions): Promise<Simulator> {
    const simulator = new Simulator(options);
    simulator.#bench = await simulator.#openBench({ flash: options.flash });
    const protocol = simulator.bench.settings.get("protocol");
    const demo = options.examples.find(({ settings }) => settings.protocol === protocol);
    if (options.demo && demo) await simulator.#show(demo);
    return simulator;
  }

  /** The display on show. */
  get bench(): Bench {
    return this.#bench;
  }

  get state(): State {
    const { hardware, session, buzzer, playing } = this.#bench;
    return {
      board: hardware.board.name,
      switches: hardware.board.switches.length,
      ports: this.ports,
      hosts: [...this.#hosts],
      protocol: this.#bench.settings.get("protocol"),
      baud: hardware.line.deviceBaud,
      settings: (Object.keys(DECLARED) as SettingKey[]).map((key) => this.#field(key)),
      examples: this.options.examples.map(({ name, summary, settings }) => ({
        name,
        summary,
        protocol: settings.protocol,
      })),
      example: this.#example?.name,
      playing,
      backlight: hardware.backlight,
      buzzer,
      commands: session.target.commands,
      lostBytes: session.target.lostBytes,
    };
  }

  /** Without a name, goes back to the user's display. */
  async showExample(name?: string): Promise<void> {
    const example = this.options.examples.find((candidate) => candidate.name === name);
    if (name !== undefined && !example) throw new InputError(`there is no example called "${name}"`);
    await this.#show(example);
    this.#exampleWasChosen = example !== undefined;
  }

  async playTrace(text: string): Promise<void> {
    const steps = parseTrace(text);
    if (this.#example && !this.#exampleWasChosen) await this.#show(undefined);
    await this.#changes;
    this.#bench.play(steps);
  }

  /** Stores the settings in the user's display, and restarts it. */
  changeSettings(settings: Record<string, string>): Promise<void> {
    const { flash } = this.options;
    return this.#change(async () => {
      // A mistake must leave the display running.
      await provision({ settings }, flash);
      await this.#bench.time.stop();
      this.#bench = await this.#openBench({ flash, settings });
      this.#example = undefined;
      const changes = Object.entries(settings).map(([key, value]) => `${key}=${value}`);
      this.log.add({ kind: "note", text: "Settings changed", detail: changes.join(" ") });
    });
  }

  attach(stream: Duplex): void {
    this.#streams.add(stream);
    stream.on("data", (bytes: Buffer) => {
      if (stream.destroyed) return;
      this.#early.push(bytes);
      this.#leaveExample();
      this.#feed();
      if (this.#lead > HOST_LEAD) stream.pause();
      this.#bench.time.hurry();
    });
    stream.on("end", () => void this.#linger(stream));
    // A host may vanish at any time; "close" follows.
    stream.on("error", () => undefined);
    stream.on("close", () => this.#streams.delete(stream));
  }

  hostOpened(name: string): void {
    this.#hosts.add(name);
    this.log.add({ kind: "note", text: "Host connected", detail: name });
    this.#leaveExample();
  }

  hostClosed(name: string): void {
    this.#hosts.delete(name);
    this.log.add({ kind: "note", text: "Host disconnected", detail: name });
  }

  stop(): Promise<void> {
    return this.#change(() => this.#bench.time.stop());
  }

  async #linger(stream: Duplex): Promise<void> {
    do await new Promise((resolve) => setTimeout(resolve, LINGER).unref());
    while ((this.#lead > 0 || !this.#bench.session.target.caughtUp) && !stream.destroyed);
    stream.end();
  }

  get #lead(): number {
    return this.#early.reduce((total, { length }) => total + length, this.#bench.hardware.line.pending);
  }

  #feed(): void {
    if (this.#example || this.#changing || !this.#bench.time.ready) return;
    for (const bytes of this.#early.splice(0)) this.#bench.hardware.line.send(bytes);
    if (this.#lead <= HOST_LEAD) for (const stream of this.#streams) stream.resume();
  }

  #leaveExample(): void {
    if (this.#example && !this.#changing) this.#show(undefined).catch(this.#fail);
  }

  #show(example: Example | undefined): Promise<void> {
    return this.#change(async () => {
      if (!example && !this.#example) return;
      // Opened first, so that an example with bad assets changes nothing.
      const next = await this.#openBench(
        example ? { settings: example.settings, assets: example.assets } : { flash: this.options.flash },
      );
      await this.#bench.time.stop();
      [this.#bench, this.#example] = [next, example];
      this.log.add({ kind: "note", text: example ? "Example started" : "Back on your display", detail: example?.name });
      if (example) next.play(example.steps);
    });
  }

  /** Changes of display happen one at a time. */
  #change(change: () => Promise<void>): Promise<void> {
    this.#changing++;
    const done = this.#changes.then(change).finally(() => this.#changing--);
    this.#changes = done.catch(() => undefined);
    return done;
  }

  async #openBench(contents: Pick<BenchOptions, "flash" | "settings" | "assets">): Promise<Bench> {
    const { board, flowControl } = this.options;
    const onReply = (bytes: Uint8Array): void => {
      for (const stream of contents.flash ? this.#streams : []) {
        if (stream.writable && stream.writableLength < MOST_UNREAD_REPLY) stream.write(bytes);
      }
    };
    const onTick = (): void => {
      if (this.#early.length) this.#leaveExample();
      this.#feed();
    };
    const bench = await Bench.open({ ...contents, board, flowControl, log: this.log, onReply, onTick });
    bench.time.stopped.catch(this.#fail);
    if (contents.flash) this.#own = bench;
    return bench;
  }

  #field(key: SettingKey): SettingField {
    const rule: string = DECLARED[key][1];
    const choices = rule.includes("|") && key !== "screen" ? rule.split("|") : undefined;
    return { key, description: DESCRIPTIONS[key], value: String(this.#own.settings.get(key)), choices };
  }
}
