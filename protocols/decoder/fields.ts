import type { Source } from "../../storage/source.js";
import type { Settings } from "../../system/settings.js";

/** One parameter of a command, which reaches the handler as a `Value`. */
export interface Field<Value = unknown> {
  /** Its letter in grammar.h; none for a stream that script measures. */
  readonly kind: string;
  readonly size?: number;
  readonly measure?: (...earlier: number[]) => number;
  readonly silence?: number | ((settings: Settings) => number);
  /** Never set: it only carries the type. */
  readonly value?: Value;
}

// Numbers are unsigned and come high byte first unless their name says otherwise.

export const byte: Field<number> = { kind: "b" };
export const signedByte: Field<number> = { kind: "B" };
export const word: Field<number> = { kind: "w" };
export const signedWord: Field<number> = { kind: "W" };
export const wordLowFirst: Field<number> = { kind: "v" };
export const triple: Field<number> = { kind: "t" };
/** Four bytes, signed, so that it stays an integer in XS. */
export const long: Field<number> = { kind: "l" };
/** One byte, or 255 and a byte to add to it. */
export const escaped: Field<number> = { kind: "e" };
/** ASCII digits, up to anything else or a pause. */
export const decimal: Field<number> = { kind: "d" };

// A layout may have one of the next four. Its bytes are in PAYLOAD, and the handler gets their number.

export function bytes(length: number): Field<number> {
  return { kind: "n", size: length };
}

/** As many items as the field before says. */
export function counted(itemSize: number): Field<number> {
  return { kind: "c", size: itemSize };
}

/** Up to a zero byte, which is not counted. */
export function string(longest: number): Field<number> {
  return { kind: "s", size: longest };
}

/** Whole items up to the end of the frame. */
export function rest(itemSize = 1): Field<number> {
  return { kind: "r", size: itemSize };
}

// A layout may end with a stream, which the handler reads as it arrives. It comes after the frame, if there is one.

/** Up to a zero byte. */
export const text: Field<Source> = { kind: "z" };
/** Up to a zero byte, CR or LF. */
export const line: Field<Source> = { kind: "Z" };

/** As many bytes as `measure` works out from the fields before. `silence` is as for `openStream`. */
export function streamed(measure: (...earlier: number[]) => number, silence?: Field["silence"]): Field<Source> {
  return { kind: "", measure, silence };
}
