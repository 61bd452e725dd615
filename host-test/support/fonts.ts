import type { Glyph } from "../../tools/assets/font-format.js";

/** A glyph from rows such as "#. .#", where `+` is half covered. It sits on the baseline with a column to spare. */
export function glyph(character: string, art: string, metrics: Partial<Glyph> = {}): Glyph {
  const rows = art.split(" ");
  const pixels = Uint8Array.from(rows.join(""), (symbol) => ({ "#": 255, "+": 136 })[symbol] ?? 0);
  const [width, height] = [rows[0].length, rows.length];
  return { code: character.charCodeAt(0), advance: width + 1, left: 0, bottom: 0, width, height, pixels, ...metrics };
}

/** Writes a font as u8glib's bdf2u8g does. */
export function u8glibFont(format: 0 | 1 | 2, ascent: number, descent: number, glyphs: Glyph[]): Buffer {
  const codes = glyphs.map(({ code }) => code);
  const [first, last] = [Math.min(...codes), Math.max(...codes)];
  const depth = format === 2 ? 2 : 1;
  const bytes = [format, 8, 8, 0, 0, ascent, 0, 0, 0, 0, first, last, -descent, ascent, -descent, ascent, -descent];
  for (let code = first; code <= last; code++) {
    const found = glyphs.find((each) => each.code === code);
    if (!found) {
      bytes.push(255);
      continue;
    }
    const { width, height, advance, left, bottom, pixels } = found;
    const stride = Math.ceil((width * depth) / 8);
    const data = new Array<number>(stride * height).fill(0);
    pixels.forEach((coverage, index) => {
      const bit = (index % width) * depth;
      data[Math.floor(index / width) * stride + (bit >> 3)] |= (coverage >> (8 - depth)) << (8 - depth - (bit & 7));
    });
    if (format === 1) bytes.push((left << 4) | (bottom + 2), (width << 4) | height, (advance << 4) | data.length);
    else bytes.push(width, height, data.length, advance, left, bottom);
    bytes.push(...data);
  }
  return Buffer.from(bytes);
}

/** Writes a BDF font, four pixels high with one below the baseline. */
export function bdfFont(glyphs: Glyph[], charset = "ISO10646-1"): string {
  const [registry, encoding] = charset.split("-");
  const characters = glyphs.flatMap(({ code, advance, width, height, left, bottom, pixels }) => [
    ...[`STARTCHAR c${code}`, `ENCODING ${code}`, "SWIDTH 500 0", `DWIDTH ${advance} 0`],
    ...[`BBX ${width} ${height} ${left} ${bottom}`, "BITMAP"],
    ...Array.from({ length: height }, (_, y) =>
      pixels
        .subarray(y * width, (y + 1) * width)
        .reduce((byte, coverage, x) => byte | (coverage ? 0x8000 >> x : 0), 0)
        .toString(16)
        .padStart(4, "0"),
    ),
    "ENDCHAR",
  ]);
  return [
    ...["STARTFONT 2.1", "FONT test", "SIZE 4 72 72", "FONTBOUNDINGBOX 8 4 0 -1", "STARTPROPERTIES 4"],
    ...["FONT_ASCENT 3", "FONT_DESCENT 1", `CHARSET_REGISTRY "${registry}"`, `CHARSET_ENCODING "${encoding}"`],
    ...["ENDPROPERTIES", `CHARS ${glyphs.length}`, ...characters, "ENDFONT", ""],
  ].join("\n");
}

/** A TrueType font of 1,000 units to the line, 750 above the baseline. Its "A" is a box of 500 by 750 in 1,000. */
export function boxTrueType(): Buffer {
  const words = (...values: number[]) => Buffer.from(values.flatMap((value) => [(value >> 8) & 255, value & 255]));
  const zeros = (count: number) => new Array<number>(count).fill(0);
  const box = Buffer.concat([
    words(1, 250, 0, 750, 750, 3, 0),
    Buffer.from([1, 1, 1, 1]),
    words(250, 0, 500, 0, 0, 750, 0, -750),
  ]);
  const tables = Object.entries({
    cmap: words(0, 1, 3, 1, 0, 12, 6, 12, 0, 65, 1, 1),
    glyf: box,
    head: words(1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 0, 1000, ...zeros(8), 0, 0, 750, 750, 0, 8, 2, 0, 0),
    hhea: words(1, 0, 750, -250, ...zeros(13), 2),
    hmtx: words(500, 0, 1000, 250),
    loca: words(0, 0, box.length / 2),
    maxp: words(1, 0, 2, ...zeros(13)),
  });
  let offset = 12 + 16 * tables.length;
  const directory = tables.flatMap(([tag, { length }]) => [
    Buffer.from(tag),
    words(0, 0, 0, (offset += length) - length, 0, length),
  ]);
  return Buffer.concat([words(1, 0, tables.length, 0, 0, 0), ...directory, ...tables.map(([, table]) => table)]);
}
