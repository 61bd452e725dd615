// The encodings that the firmware knows by number. What their bytes mean comes from iconv-lite.
import iconv from "iconv-lite";

/** Encoding n is entry n - 1, as in Topway's table. */
export const CODE_PAGES = [
  ...["cp437", "cp737", "cp852", "cp860", "cp863", "cp865", "cp866", "cp874", "shift_jis"],
  ...["cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258"],
  ...["gb2312", "gbk", "euc-kr", "big5"],
];

/** The firmware holds the single bytes of these. */
const BUILT_IN_PAGES = CODE_PAGES.slice(0, 18);

/** What each country shows for the first row's characters: the international sets of ESC/P printers. */
const COUNTRY_SETS = {
  usa: "#$@[\\]^`{|}~",
  france: "#$à°ç§^`éùè¨",
  germany: "#$§ÄÖÜ^`äöüß",
  unitedKingdom: "£$@[\\]^`{|}~",
  denmark1: "#$@ÆØÅ^`æøå~",
  denmark2: "#$ÉÆØÅÜéæøåü",
  sweden: "#¤ÉÄÖÅÜéäöåü",
  italy: "#$@°\\é^ùàòèì",
  spain: "₧$@¡Ñ¿^`¨ñ}~",
  japan: "#$@[¥]^`{|}~",
  norway: "#¤ÉÆØÅÜéæøåü",
};

type Span = readonly [first: number, last: number];

const DOUBLE_BYTE: Partial<Record<string, { leads: Span; trails: Span }>> = {
  shift_jis: { leads: [0x81, 0xfc], trails: [0x40, 0xfc] },
  gb2312: { leads: [0xa1, 0xf7], trails: [0xa1, 0xfe] },
  gbk: { leads: [0x81, 0xfe], trails: [0x40, 0xfe] },
  "euc-kr": { leads: [0xa1, 0xfd], trails: [0xa1, 0xfe] },
  big5: { leads: [0xa1, 0xf9], trails: [0x40, 0xfe] },
};

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export function codePoints(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) ?? 0);
}

/** 0 unless the bytes are exactly one character that the encoding defines. */
function unicodeOf(bytes: number[], encoding: string): number {
  const text = iconv.decode(Buffer.from(bytes), encoding);
  return text.length === 1 && !/[\ufffd\p{Cc}\p{Co}]/u.test(text) ? text.charCodeAt(0) : 0;
}

function upperHalf(encoding: string): number[] {
  return range(0x80, 0xff).map((byte) => unicodeOf([byte], encoding));
}

function pairs(encoding: string): number[] {
  const shape = DOUBLE_BYTE[encoding];
  if (!shape) return [];
  return range(...shape.leads).flatMap((lead) =>
    range(...shape.trails).map((trail) => unicodeOf([lead, trail], encoding)),
  );
}

function words(values: number[]): Buffer {
  return Buffer.from(values.flatMap((value) => [value >> 8, value & 0xff]));
}

/** Every character beyond ASCII that an encoding has. */
export function repertoire(encoding: string): number[] {
  return [...upperHalf(encoding), ...pairs(encoding)].filter(Boolean);
}

/** A packed font's table from two-byte codes to Unicode, if the encoding has any. */
export function doubleByteTable(encoding: string): Buffer | undefined {
  const shape = DOUBLE_BYTE[encoding];
  if (!shape) return undefined;
  const bounds = [shape.leads, shape.trails].flatMap(([first, last]) => [first, last - first + 1]);
  return Buffer.concat([Buffer.from(bounds), words(pairs(encoding))]);
}

function builtInEntries(): number[] {
  return [...BUILT_IN_PAGES.flatMap(upperHalf), ...Object.values(COUNTRY_SETS).flatMap(codePoints)];
}

/** The contents of code-pages.bin. */
export function builtInTables(): Buffer {
  return words(builtInEntries());
}

/** Every character that those tables can yield. */
export function builtInRepertoire(): number[] {
  return builtInEntries().filter(Boolean);
}
