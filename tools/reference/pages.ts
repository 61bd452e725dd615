import "../natives.js";
import { format, resolveConfig } from "prettier";
import type { Command } from "../../protocols/decoder/command.js";
import type { Field } from "../../protocols/decoder/fields.js";
import type { Protocol } from "../../protocols/protocol.js";
import { DECLARED, Settings } from "../../system/settings.js";
import { parameterNames } from "../decode/parameter-names.js";
import { loadProtocols } from "../protocols.js";

const TITLES: Record<string, string> = { digole: "Digole", clever: "Winstar Clever", topway: "Topway", dwin: "DWIN" };

/** By the fields' letters: a short name, and what it means. */
const TYPES: Record<string, [name: string, meaning: string]> = {
  b: ["u8", "A byte"],
  B: ["s8", "A signed byte"],
  w: ["u16", "Two bytes, high first"],
  W: ["s16", "Two bytes, high first, signed"],
  v: ["u16le", "Two bytes, low first"],
  t: ["u24", "Three bytes, high first"],
  l: ["x32", "Four bytes, high first"],
  e: ["xy", "A byte below 255, or 255 and a byte to add to it"],
  d: ["digits", "ASCII digits, up to any other byte or a pause"],
  n: ["bytes[N]", "N bytes"],
  c: ["items[N]", "As many items of N bytes as the parameter before says"],
  s: ["string[N]", "Up to N bytes, then 00"],
  r: ["rest[N]", "Items of N bytes up to the end of the frame"],
  z: ["text", "Any number of bytes, then 00"],
  Z: ["line", "Any number of bytes, then 00, 0A or 0D"],
  "": ["data", "As many bytes as the parameters before call for"],
};

function parameter({ kind, size }: Field, name?: string): string {
  const type = TYPES[kind][0].replace("N", String(size));
  return `\`${name ? `${name}:` : ""}${type}\``;
}

/** The values of a setting under which this form of the command exists, if not all. */
function condition({ when }: Command<unknown>): string | undefined {
  if (!when) return undefined;
  for (const [key, [, rule]] of Object.entries(DECLARED)) {
    const choices = rule.split("|");
    const allowed = choices.filter((choice) => when(new Settings({ [key]: choice })));
    if (allowed.length && allowed.length < choices.length) return `With \`${key}\` ${allowed.join(" or ")}.`;
  }
  throw new Error("a command's condition depends on no single setting");
}

function printable(code: string): string {
  const hex = (character: string): string => ` ${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return code.replace(/[^ -~]/g, hex).trim();
}

function row(command: Command<unknown>, { alias }: Protocol<unknown>): string {
  const { code, layout, run, summary, note, from } = command;
  const names = command.names?.split(" ") ?? parameterNames(run);
  const origin = from && (from === "link" ? "Only from the host." : "Only in stored commands.");
  const other = alias?.(code);
  const cells = [
    `\`${printable(code).toUpperCase()}\``,
    ...(alias ? [other ? `\`${other}\`` : ""] : []),
    layout.map((field, index) => parameter(field, names[index])).join(" "),
    [`${summary}.`, condition(command), origin, note].filter(Boolean).join(" "),
  ];
  return `| ${cells.join(" | ")} |`;
}

function table(headings: string[], rows: string[]): string {
  return [`| ${headings.join(" | ")} |`, `|${" --- |".repeat(headings.length)}`, ...rows].join("\n");
}

function page(name: string, title: string, protocol: Protocol<unknown>): string {
  const headings = ["Code", ...(protocol.alias ? ["ESC form"] : []), "Parameters", "Effect"];
  const fields = protocol.topics.flatMap(({ commands }) => commands.flatMap(({ layout }) => layout));
  const types = Object.entries(TYPES).filter(([kind]) => fields.some((field) => field.kind === kind));
  return [
    `# ${title} commands`,
    `\`npm run reference\` writes this page from the firmware's tables. [${title}](../${name}.md) has the framing, ` +
      "the limits, and the choices made where the manual is silent.",
    table(
      ["Type", "Meaning"],
      types.map(([, [type, meaning]]) => `| \`${type}\` | ${meaning} |`),
    ),
    ...protocol.topics.flatMap((topic) => [
      `## ${topic.title}`,
      table(
        headings,
        topic.commands.map((command) => row(command, protocol)),
      ),
    ]),
  ].join("\n\n");
}

/** The command reference: each page's text by its path in the package. */
export async function referencePages(): Promise<Map<string, string>> {
  const pages = new Map<string, string>();
  const style = { ...(await resolveConfig(import.meta.filename)), parser: "markdown" };
  for (const [name, protocol] of Object.entries(await loadProtocols())) {
    pages.set(`docs/commands/${name}.md`, await format(page(name, TITLES[name], protocol), style));
  }
  return pages;
}
