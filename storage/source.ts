import Resource from "Resource";

/** A handle on bytes that kernels read in place; see source.h. */
export type Source = number & { readonly brand: "Source" };

/** The variable part of the running command. */
export const PAYLOAD = 0 as Source;
/** What `stage` was last given. */
export const SCRATCH = 1 as Source;
export const SCRATCH_SIZE = 256;

const sourceOfResource = native<(bytes: ArrayBufferLike) => Source>("xs_source_of_resource");

export function resource(name: string): Source {
  return sourceOfResource(new Resource(name));
}

/** Puts up to SCRATCH_SIZE bytes, or a string as UTF-8, into SCRATCH and returns their length. */
export const stage = native<(data: string | Uint8Array) => number>("xs_source_stage");

/** One byte, or -1 past the end. */
export const readByte = native<(source: Source, offset: number) => number>("xs_source_byte");

/** A big-endian number; one of four bytes is signed. Bytes past the end read as 0. */
export const readNumber = native<(source: Source, offset: number, size: 1 | 2 | 3 | 4) => number>("xs_source_number");

/** Fills `out`, and returns how many bytes there were. */
export const readBytes = native<(source: Source, offset: number, out: Uint8Array) => number>("xs_source_copy");

/** Latin-1 text up to a zero byte, the limit or 256 characters. */
export const readText = native<(source: Source, offset: number, limit: number) => string>("xs_source_text");
