// The actions on strings, of which keyboards are made.
import { BIG5, GB2312, SHIFT_JIS } from "../../../graphics/text/font.js";
import { readByte, readText, SCRATCH, stage } from "../../../storage/source.js";
import { LONGEST_STRING } from "../addresses.js";
import { stringLength } from "../memory.js";
import {
  APPEND,
  BACKSPACE,
  COPY_BYTES,
  FROM_TEXT,
  LOCAL_CAPS,
  LOCAL_ENTRY_LENGTH,
  LOCAL_REFUSED,
  NEGATE,
  RULES_DECIMALS,
  RULES_FLOAT,
  RULES_LEAST,
  RULES_MOST,
  RULES_SIZE,
  TO_TEXT,
} from "./format.js";
import type { Pages } from "./pages.js";
import { local, setLocal, word } from "./scene.js";

const numberText = native<(address: number, type: number, decimals: number) => string>("xs_page_number_text");

function startsPair(byte: number, codePage: number): boolean {
  if (codePage === SHIFT_JIS) return byte > 0x80 && (byte < 0xa0 || byte > 0xdf);
  return byte > 0x80 && codePage >= GB2312 && codePage <= BIG5;
}

/** In units of the last decimal, with halves rounded away from zero. Undefined if the text is no number. */
function parseNumber(text: string, decimals: number): bigint | undefined {
  const negative = text[0] === "-";
  const parts = text.slice(negative || text[0] === "+" ? 1 : 0).split(".");
  const digits = parts.join("");
  if (parts.length > 2 || !digits || digits.split("").some((digit) => digit < "0" || digit > "9")) return undefined;
  const fraction = (parts[1] ?? "").padEnd(decimals + 1, "0").slice(0, decimals + 1);
  const magnitude = (BigInt(parts[0] + fraction) + BigInt(5)) / BigInt(10);
  return negative ? -magnitude : magnitude;
}

/** False unless the text is a number that the rules allow. */
function storeNumber(pages: Pages, target: number, text: string, rules: number): boolean {
  const size = word(rules + RULES_SIZE);
  const decimals = word(rules + RULES_DECIMALS) & 0xf;
  const limit = (at: number): bigint => BigInt(readText(pages.project, word(rules + at), LONGEST_STRING));
  let value = parseNumber(text.trim(), decimals);
  if (value === undefined || value < limit(RULES_LEAST) || value > limit(RULES_MOST)) return false;

  const { variables } = pages.host;
  const bytes = new Uint8Array(size & 0xf);
  if (word(rules + RULES_FLOAT)) {
    new DataView(bytes.buffer).setFloat32(0, Number(value.toString()) / 10 ** decimals);
  } else {
    const base = BigInt(256);
    // Two's complement, by adding 2 ** 64.
    if (value < BigInt(0)) value += BigInt("18446744073709551616");
    for (let at = bytes.length; at--; value /= base) bytes[at] = Number((value % base).toString());
  }
  // A register checks its value and acts on it.
  if (size === 1) variables.set(target, bytes[0]);
  else variables.write(target, SCRATCH, 0, stage(bytes));
  return true;
}

/** Returns whether the list of actions goes on. */
export default function edit(pages: Pages, operation: number, target: number, operands: number): boolean {
  const { variables, codePage } = pages.host;
  const { source } = variables;
  const first = word(operands);
  const length = stringLength(source, target);
  let accepted = true;
  switch (operation) {
    case APPEND: {
      const text = local(LOCAL_CAPS) ? word(operands + 4) : first;
      const added = stringLength(pages.project, text);
      const room = Math.min(LONGEST_STRING, word(operands + 8) || local(LOCAL_ENTRY_LENGTH));
      if (length + added <= room) variables.write(target + length, pages.project, text, added + 1);
      break;
    }
    case BACKSPACE: {
      let last = 0;
      for (let at = 0; at < length; at += startsPair(readByte(source, target + at), codePage) ? 2 : 1) last = at;
      variables.setString(target, source, target, last);
      break;
    }
    case NEGATE: {
      const text = readText(source, target, LONGEST_STRING - 1);
      variables.setString(target, SCRATCH, 0, stage(text[0] === "-" ? text.slice(1) : `-${text}`));
      break;
    }
    case COPY_BYTES:
      variables.write(target, source, first, word(operands + 4));
      break;
    case TO_TEXT:
      variables.setString(target, SCRATCH, 0, stage(numberText(first, word(operands + 4), word(operands + 8))));
      break;
    case FROM_TEXT:
      accepted = storeNumber(pages, target, readText(source, first, LONGEST_STRING), word(operands + 4));
      break;
    default:
      throw new Error("the stored project is damaged");
  }
  setLocal(LOCAL_REFUSED, accepted ? 0 : 1);
  pages.update();
  return accepted;
}
