import { InputError } from "../input-error.js";
import { decodeText } from "../text-file.js";

export type Action =
  | { kind: "bytes"; bytes: Uint8Array }
  | { kind: "wait"; milliseconds: number }
  | { kind: "baud"; baud: number }
  | { kind: "touch"; x: number; y: number }
  | { kind: "press"; number: number }
  | { kind: "release" }
  | { kind: "reboot" };

/** `place` is the file and line, for a message. */
export type Step = Action & { place: string };

const LONGEST_WAIT = 24 * 60 * 60 * 1000;
const SLOWEST_BAUD = 50;
const FASTEST_BAUD = 10_000_000;

// What serial monitors, debuggers and C arrays put around their bytes.
const GAP = /[\s,;{}[\]()\u200b\ufeff]+/y;
const COMMENT = /(#|\/\/).*/sy;
const TIMESTAMP = /\s*\d\d:\d\d:\d\d\.\d{3} -> /y;
const WORD = /[^\s,;{}[\]()\u200b\ufeff#"]+/y;
const HEX_FORMS = [
  /^(?:0x|\$)?([\da-f]|(?:[\da-f]{2})+)$/i,
  /^([\da-f]{2})h$/i,
  /^((?:(?:\\x|0x)[\da-f]{2})+)$/i,
  /^([\da-f]{2}(?:[:-][\da-f]{2})+)$/i,
];

const TEXT = /"((?:[^"\\]|\\.)*)"/sy;
const TEXT_PART = /\\(?:x([\da-fA-F]{1,2})|([0-7]{1,3})|(u[\da-fA-F]{4}(?:\\u[\da-fA-F]{4})*)|(.))|[^\\]+/gsu;
const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

// A number ends at a space, so that "1,5" and "100ms" are refused and not read as something else.
const END = String.raw`(?=[,;]?(?:\s|#|//|$)|")`;
const WHOLE = new RegExp(String.raw`\s+(\d+)${END}`, "y");
const LONE_DIGIT = new RegExp(String.raw`\s+\d${END}`, "y");
const DECIMAL = new RegExp(String.raw`\s+(\d+(?:\.\d+)?)${END}`, "y");
const POINT = new RegExp(String.raw`\s+(\d+)(?:\s*,\s*|\s+)(\d+)${END}`, "y");

class Line {
  #at = 0;

  constructor(
    private readonly text: string,
    readonly place: string,
  ) {}

  get ended(): boolean {
    return this.#at >= this.text.length;
  }

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  numbers(pattern: RegExp, cause: string): number[] {
    return (this.take(pattern) ?? this.fail(cause)).slice(1).map(Number);
  }

  fail(cause: string): never {
    throw new InputError(`${this.place}: ${cause}`);
  }
}

function directive(word: string, line: Line): Action | undefined {
  const kind = word.toLowerCase();
  switch (kind) {
    case "wait": {
      const [milliseconds] = line.numbers(DECIMAL, "wait takes milliseconds, as in: wait 100");
      return milliseconds > LONGEST_WAIT ? line.fail("a wait may last a day at most") : { kind, milliseconds };
    }
    case "baud": {
      const [baud] = line.numbers(WHOLE, "baud takes a rate, as in: baud 115200");
      if (baud < SLOWEST_BAUD || baud > FASTEST_BAUD) line.fail(`baud runs from ${SLOWEST_BAUD} to ${FASTEST_BAUD}`);
      return { kind, baud };
    }
    case "touch": {
      const [x, y] = line.numbers(POINT, "touch takes x and y in pixels, as in: touch 120 80");
      return { kind, x, y };
    }
    case "press":
      return { kind, number: line.numbers(WHOLE, "press takes the number of a switch, as in: press 1")[0] };
    case "release":
      // After `press 1`, this reads as if it named the switch, but it would send a byte.
      if (line.take(LONE_DIGIT)) line.fail("release takes no number; write a byte after it with two digits");
      return { kind };
    case "reboot":
      return { kind };
  }
  return undefined;
}

function hexBytes(word: string, line: Line): Uint8Array {
  for (const form of HEX_FORMS) {
    const digits = form.exec(word)?.[1].replace(/\\x|0x|[:-]/gi, "");
    if (digits) return Buffer.from(digits.padStart(2, "0"), "hex");
  }
  const shown = JSON.stringify(word.length > 24 ? `${word.slice(0, 24)}...` : word);
  if (/^(0x)?[\da-f]+$/i.test(word)) line.fail(`${shown} has an odd number of hex digits`);
  if (/[\p{Cc}\ufffd]/u.test(word)) line.fail("this is not text; a file of raw bytes must be named *.bin");
  if (/^[“”„‘’']/.test(word)) line.fail(`${shown}: text goes between straight double quotes`);
  return line.fail(`${shown} is not hex, "quoted text", wait, baud, touch, press, release or reboot`);
}

/** A run of `\uNNNN` is read as one, because a character beyond U+FFFF is written as two. */
function unicodeBytes(escapes: string, line: Line): Uint8Array {
  const text = JSON.parse(`"${escapes}"`) as string;
  return /\p{Cs}/u.test(text) ? line.fail(`${escapes} holds half of a surrogate pair`) : Buffer.from(text);
}

function* textBytes(text: string, line: Line): Iterable<number> {
  // Which code page was meant cannot be known, and the display would get other bytes than the author's.
  if (text.includes("\ufffd")) line.fail("the text is not UTF-8; save the file as UTF-8, or write the bytes as \\xNN");
  for (const [part, hex, octal, unicode, letter] of text.matchAll(TEXT_PART)) {
    if (hex) yield parseInt(hex, 16);
    else if (octal) yield parseInt(octal, 8) <= 0xff ? parseInt(octal, 8) : line.fail(`${part} is more than a byte`);
    else if (unicode) yield* unicodeBytes(part, line);
    else if (!letter) yield* Buffer.from(part);
    else if (`\\"'?`.includes(letter)) yield letter.charCodeAt(0);
    else yield ESCAPES[letter] ?? line.fail(`${part} is not a C escape; a backslash is written \\\\`);
  }
}

/** Reads a trace; docs/command-line.md describes the format. A mistake is named with `origin` and its line. */
export function parseTrace(text: string, origin = "trace"): Step[] {
  const steps: Step[] = [];
  let bytes: number[] = [];
  let bytesPlace = "";
  const endBytes = (): void => {
    if (bytes.length) steps.push({ kind: "bytes", bytes: Uint8Array.from(bytes), place: bytesPlace });
    bytes = [];
  };

  text.split(/\r\n?|\n/).forEach((content, index) => {
    const line = new Line(content, `${origin}:${index + 1}`);
    line.take(TIMESTAMP);
    while (!line.ended) {
      if (line.take(GAP) || line.take(COMMENT)) continue;
      const word = line.take(WORD)?.[0];
      const action = word && directive(word, line);
      if (action) {
        endBytes();
        steps.push({ ...action, place: line.place });
        continue;
      }
      if (bytes.length === 0) bytesPlace = line.place;
      const quoted = (): string => (line.take(TEXT) ?? line.fail("the text has no closing quote"))[1];
      for (const byte of word ? hexBytes(word, line) : textBytes(quoted(), line)) bytes.push(byte);
    }
  });
  endBytes();
  return steps;
}

/** A `.bin` file is raw bytes, and anything else a trace. */
export function parseInput(contents: Uint8Array, origin: string): Step[] {
  if (/\.bin$/i.test(origin)) return [{ kind: "bytes", bytes: contents, place: origin }];
  return parseTrace(decodeText(contents), origin);
}

/** The `# settings: key=value ...` line that examples and recordings begin with. */
export function settingsHeader(text: string): Record<string, string> {
  const header = /^\s*#\s*settings:(.*)$/m.exec(text)?.[1] ?? "";
  return Object.fromEntries([...header.matchAll(/([\w.]+)=([^\s,;]+)/g)].map(([, key, value]) => [key, value]));
}
