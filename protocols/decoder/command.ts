import type { Settings } from "../../system/settings.js";
import type { Field } from "./fields.js";

type Values<Layout extends readonly Field[]> = {
  -readonly [Index in keyof Layout]: Layout[Index] extends Field<infer Value> ? Value : never;
};

export type Handler<Context> = (context: Context, ...values: number[]) => void;

export interface CommandOptions {
  /** For a form that only the host, or only stored commands, may use. */
  readonly from?: "link" | "storage";
  /** For a form that depends on a setting. */
  readonly when?: (settings: Settings) => boolean;
  /** More for the command reference: which form this is, a limit, a choice. */
  readonly note?: string;
  /** The parameters' names, between spaces, for a native handler, which has none for the tools to read. */
  readonly names?: string;
}

export interface Command<Context> extends CommandOptions {
  /** Letters, or bytes in hex with spaces, as the protocol's `codes` says. */
  readonly code: string;
  readonly summary: string;
  readonly layout: readonly Field[];
  readonly run: Handler<Context>;
}

/** Commands of one topic, under their heading in the reference. */
export interface Topic<Context> {
  readonly title: string;
  readonly commands: readonly Command<Context>[];
}

export type Declare<Context> = <const Layout extends readonly Field[]>(
  code: string,
  summary: string,
  layout: Layout,
  run: (context: Context, ...values: Values<Layout>) => void,
  options?: CommandOptions,
) => Command<Context>;

/**
 * Declares a command, once: the decoder's tables, the handler's types, the disassembler and the reference all come
 * from this. The tools take the parameters' names from the handler. A handler rejects its command by throwing.
 * Longer codes are tried first. Commands may share a code; the first whose layout fits the bytes runs.
 *
 * A protocol fixes the context with `export const command: Declare<Pen> = declare`.
 */
export function declare<Context>(
  code: string,
  summary: string,
  layout: readonly Field[],
  run: (context: Context, ...values: never) => void,
  options?: CommandOptions,
): Command<Context> {
  return { code, summary, layout, run: run as Handler<Context>, ...options };
}
