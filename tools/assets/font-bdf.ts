// Reads BDF bitmap fonts.
import { Readable } from "node:stream";
import { Font } from "bdfparser";
import iconv from "iconv-lite";
import { InputError } from "../input-error.js";
import { type Face, type Glyph, LARGEST_SIDE } from "./font-format.js";

/** The library gives a glyph as a tuple, with its rows of hex at this place. */
const BITMAP = 16;

type Entry = Font["glyphs"] extends Map<number, infer Value> ? Value : never;

/** A BDF font numbers its glyphs in the character set that it declares. */
function unicodeMapping({ props }: Font): (code: number) => number {
  const registry = (props.charset_registry ?? "iso10646").toLowerCase();
  const encoding = (props.charset_encoding ?? "").toLowerCase();
  const decode = (bytes: number[], name: string): number => {
    const text = iconv.decode(Buffer.from(bytes), name);
    return text.length === 1 && text !== "\ufffd" ? text.charCodeAt(0) : 0;
  };
  // The national standards count rows and cells from 0x21; their EUC forms set the top bits.
  const euc = Object.entries({ gb2312: "gb2312", jisx0208: "euc-jp", ksc5601: "euc-kr" }).find(([standard]) =>
    registry.startsWith(standard),
  );
  if (euc) return (code) => decode([(code >> 8) | 0x80, (code & 0xff) | 0x80], euc[1]);
  const name = [`${registry}-${encoding}`, encoding, registry].find((each) => iconv.encodingExists(each));
  if (!name || registry.startsWith("iso10646")) return (code) => code;
  return (code) => decode(code > 0xff ? [code >> 8, code & 0xff] : [code], name);
}

function glyphOf(entry: Entry, code: number, defaultAdvance: number): Glyph {
  const [name, , width, height, left, bottom, , , advance] = entry;
  const rows = entry[BITMAP];
  const sized = [width, height].every((side) => Number.isInteger(side) && side >= 0 && side <= LARGEST_SIDE);
  if (!sized || (width > 0 && (rows.length < height || !rows.every((row) => /^[0-9a-f]*$/i.test(row)))))
    throw new InputError(`the BDF glyph "${name}" does not match its BBX`);
  const pixels = new Uint8Array(width * height).map((_, index) => {
    const x = index % width;
    return parseInt(rows[Math.floor(index / width)].charAt(x >> 2), 16) & (8 >> (x & 3)) ? 255 : 0;
  });
  return { code, advance: advance ?? defaultAdvance, left, bottom, width, height, pixels };
}

/** Reads the glyphs for `wanted`, or all of them. */
export async function readBdf(text: string, wanted?: ReadonlySet<number>): Promise<Face> {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line) => line.trim().replace(/\s+/g, " "))
    .filter(Boolean);
  if (!lines.includes("ENDFONT")) throw new InputError("the BDF font is cut short: it has no ENDFONT");
  const font = await new Font().load_filelines(Readable.from(lines)[Symbol.asyncIterator]()).catch(() => undefined);
  if (!font?.headers) throw new InputError("the BDF font is damaged");
  const { fbbx, fbby, fbbyoff, dwx0 } = font.headers;
  const toUnicode = unicodeMapping(font);
  const glyphs = new Map<number, Glyph>();
  for (const [number, entry] of font.glyphs) {
    const code = number < 0 ? 0 : toUnicode(number);
    if (code && (wanted?.has(code) ?? true)) glyphs.set(code, glyphOf(entry, code, dwx0 ?? fbbx));
  }
  return {
    ascent: Number(font.props.font_ascent ?? fbby + fbbyoff),
    descent: Number(font.props.font_descent ?? -fbbyoff),
    glyphs: [...glyphs.values()],
  };
}
