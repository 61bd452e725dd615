import type { Device } from "../system/device.js";
import type { Settings, SettingValue } from "../system/settings.js";
import type { Topic } from "./decoder/command.js";
import type { Syntax } from "./decoder/syntax.js";

/** Why bytes were rejected: "refused" if a handler threw, and otherwise what the decoder found wrong with them. */
export type Fault = "noise" | "unknown" | "layout" | "length" | "checksum" | "cut-off" | "refused";

/** The default export of protocols/NAME/index.ts. Its functions must not use `this`. */
export interface Protocol<Context> {
  readonly topics: readonly Topic<Context>[];
  /** How the commands' codes are written. */
  readonly codes: "letters" | "hex";
  /** A second code for a command, in hex. */
  readonly alias?: (code: string) => string | undefined;
  readonly syntax: (settings: Settings, link: SettingValue<"link">) => Syntax;
  /** Makes the state that every handler gets. */
  readonly open: (device: Device) => Context;
  /** Runs once commands can, before the host's first. */
  readonly start?: (context: Context) => void;
  /** Answers bytes from the host that were rejected. They have been reported already. */
  readonly reject?: (context: Context, fault: Fault) => void;
}
