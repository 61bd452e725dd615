import type { Command } from "../../protocols/decoder/command.js";
import type { Settings } from "../../system/settings.js";
import { type CommandsUnder, loadCommands } from "../protocols.js";
import type { Excerpt, Observer, TracedCommand } from "../targets/desktop/observer.js";
import type { FirmwareError } from "../targets/target.js";
import { describeParameters, describeTransfer, hasStream, hex } from "./describe.js";

export interface TraceEvent {
  kind: "command" | "error";
  offset: number;
  code?: string;
  text: string;
  detail?: string;
}

/** Puts words to what the firmware's decoder matched, from the declarations that its tables were made of. */
export class CommandTrace implements Observer {
  /** Where the last command ended. */
  position = 0;
  /** Returns the settings that the firmware starts with. */
  onBoot?: () => Settings;
  onEvent?: (event: TraceEvent) => void;
  #commands: readonly Command<unknown>[] = [];
  #running?: TracedCommand;
  /** Errors of a command that is told only once its stream has ended. */
  #held?: TraceEvent[];

  private constructor(private readonly commandsUnder: CommandsUnder) {}

  static async create(): Promise<CommandTrace> {
    return new CommandTrace(await loadCommands());
  }

  boot(): void {
    const settings = this.onBoot?.();
    this.#commands = settings ? this.commandsUnder(settings) : [];
    this.#running = this.#held = undefined;
    this.position = 0;
  }

  command(traced: TracedCommand): void {
    this.#running = traced;
    if (hasStream(this.#commands[traced.handler])) this.#held = [];
    else this.#tell(traced);
  }

  commandEnd(stream: Excerpt, position: number): void {
    const [traced, held] = [this.#running, this.#held];
    this.#running = this.#held = undefined;
    if (traced && held) this.#tell(traced, stream);
    else if (traced && stream.length) {
      this.onEvent?.({ kind: "command", offset: position - stream.length, ...describeTransfer(stream) });
    }
    held?.forEach((event) => this.onEvent?.(event));
    this.position = position;
  }

  error({ offset, message }: FirmwareError): void {
    const event: TraceEvent = { kind: "error", offset, text: message };
    if (this.#held) this.#held.push(event);
    else this.onEvent?.(event);
  }

  #tell(traced: TracedCommand, stream?: Excerpt): void {
    const command = this.#commands[traced.handler];
    const code = command.code.replace(/[^ -~]/g, (odd) => `\\x${hex(odd.charCodeAt(0))}`);
    const detail = describeParameters(command, traced, stream);
    this.onEvent?.({ kind: "command", offset: traced.offset, code, text: command.summary, detail });
  }
}
