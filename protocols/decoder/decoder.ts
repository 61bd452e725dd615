import { stage, type Source } from "../../storage/source.js";
import { hex, messageOf, report } from "../../system/diagnostics.js";
import type { Settings } from "../../system/settings.js";
import type { Fault, Protocol } from "../protocol.js";
import type { Command, Handler } from "./command.js";
import { openStream } from "./stream.js";
import type { Syntax } from "./syntax.js";

type Reject = (cause: unknown, code: number) => void;
type Dispatch<More extends unknown[], Result> = (
  handlers: Handler<unknown>[],
  context: unknown,
  reject: Reject,
  ...more: More
) => Result;

const resetGrammar = native<(rules: number) => void>("xs_grammar_reset");
const addRule =
  native<
    (code: string, hex: boolean, layout: string, size: number, link: boolean, storage: boolean, handler: number) => void
  >("xs_grammar_add_rule");
const setSyntax =
  native<
    (
      header: ArrayBuffer,
      trailer: ArrayBuffer,
      uncounted: number,
      longest: number,
      timeout: number,
      longEscapes: boolean,
      filler: boolean,
    ) => void
  >("xs_grammar_set_syntax");
const acknowledgeWithScratch = native<() => void>("xs_dispatch_set_acknowledgement");
const escapeWithScratch = native<(silence: number) => void>("xs_dispatch_set_escape");
const dispatchLink = native<Dispatch<[], boolean>>("xs_dispatch_link");
const dispatchStored =
  native<Dispatch<[source: Source, offset: number, end: number, linkForms: boolean], void>>("xs_dispatch_stored");

/** For a command that may wait for ever to ask every few milliseconds: whether a tool wants the control channel. */
export const escapeWaits = native<() => boolean>("xs_dispatch_escape_waits");

/** Whether the running command is a stored one. */
export const isStored = native<() => boolean>("xs_dispatch_is_stored");

/** Ends the innermost run of stored commands after the running one. */
export const endStored = native<() => void>("xs_dispatch_end_stored");

/** In the order of the verdicts in grammar.h. */
const FAULTS: readonly Fault[] = ["noise", "unknown", "layout", "length", "checksum", "cut-off"];

function describe(fault: Fault, code: number): string {
  const command = `command ${hex(code, 2)}`;
  if (fault === "noise") return "bytes outside a frame were skipped";
  if (fault === "unknown") return `unsupported ${command}`;
  if (fault === "layout") return `malformed ${command}: its parameters do not fit`;
  if (fault === "cut-off") return "an unfinished command was dropped";
  return `a frame with a wrong ${fault} was skipped`;
}

/** The handler, given its stream where script has to measure that. */
function handlerOf({ layout, run }: Command<unknown>, settings: Settings): Handler<unknown> {
  const { measure, silence: given } = layout[layout.length - 1] ?? {};
  if (!measure) return run;
  const silence = typeof given === "function" ? given(settings) : given;
  return (context, ...values) => {
    const length = measure(...values);
    run(context, ...values, silence ? openStream(length, silence) : openStream(length));
  };
}

/** The commands that these settings leave, in the order of their handlers. */
export function activeCommands<Context>({ topics }: Protocol<Context>, settings: Settings): Command<Context>[] {
  return topics.flatMap((topic) => topic.commands).filter(({ when }) => when?.(settings) ?? true);
}

/** Turns bytes into calls of a protocol's handlers. The loops are C; this loads their tables and words their faults. */
export class Decoder {
  readonly #handlers: Handler<unknown>[] = [];
  #reject!: Reject;
  /** What the handlers get first. */
  context: unknown;

  load(protocol: Protocol<unknown>, settings: Settings): void {
    const { codes, alias, reject } = protocol;
    const commands = activeCommands(protocol, settings);
    resetGrammar(commands.length * (alias ? 2 : 1));
    for (const command of commands) {
      const { code, layout, from } = command;
      let kinds = "";
      let size = 0;
      for (let index = 0; index < layout.length; index++) {
        kinds += layout[index].kind;
        size ||= layout[index].size ?? 0;
      }
      const fromLink = from !== "storage";
      const fromStorage = from !== "link";
      const handler = this.#handlers.push(handlerOf(command, settings)) - 1;
      addRule(code, codes === "hex", kinds, size, fromLink, fromStorage, handler);
      const other = alias?.(code);
      if (other) addRule(other, true, kinds, size, fromLink, fromStorage, handler);
    }
    this.#reject = (cause, code) => {
      const fault = typeof cause === "number" ? FAULTS[cause] : "refused";
      report(fault === "refused" ? messageOf(cause) : describe(fault, code));
      if (!isStored()) reject?.(this.context, fault);
    };
  }

  setSyntax(syntax: Syntax): void {
    const { header, trailer, filler, uncounted, longest, timeout, longEscapes, acknowledgement } = syntax;
    const [head, tail] = [new Uint16Array(header ?? []).buffer, new Uint16Array(trailer ?? []).buffer];
    setSyntax(head, tail, uncounted ?? 0, longest ?? 0, timeout, longEscapes ?? false, filler ?? !header);
    stage(acknowledgement ?? "");
    acknowledgeWithScratch();
  }

  /** Up to 16 bytes that, between commands and after `silence` milliseconds, are for the firmware itself. */
  setEscape(sequence: Uint8Array, silence: number): void {
    stage(sequence);
    escapeWithScratch(silence);
  }

  /** Runs the host's commands, asleep between them, until a timer is due. Returns true early, for the escape. */
  runLink(): boolean {
    return dispatchLink(this.#handlers, this.context, this.#reject);
  }

  /**
   * Runs stored commands: a run of unframed ones, or in a framed protocol the one that the bytes hold without header
   * and trailer. It overwrites PAYLOAD. Calls nest four deep, and the outermost throws if they had to be stopped.
   * With `linkForms`, the commands have the forms that they have on the link.
   */
  runStored(source: Source, offset: number, end: number, linkForms = false): void {
    dispatchStored(this.#handlers, this.context, this.#reject, source, offset, end, linkForms);
  }
}
