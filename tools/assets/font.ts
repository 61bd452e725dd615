// Turns a user's font file into a packed font.
import { z } from "zod";
import { CODE_PAGES, codePoints, range, repertoire } from "../../fonts/code-pages.js";
import { readBdf } from "./font-bdf.js";
import { encodeFont } from "./font-format.js";
import { readOutlineFont } from "./font-outline.js";

export const fontOptions = z.strictObject({
  /** The height of a line in pixels. A BDF font keeps its own. */
  size: z.int().min(6).max(200).optional(),
  /** Whether an outline font gets grey edges, at four times the size. */
  smooth: z.boolean().optional(),
  /** Characters to include besides ASCII. */
  characters: z.string().optional(),
  /** Encodings whose characters to include besides ASCII. */
  encodings: z.array(z.enum(CODE_PAGES)).optional(),
});

export type FontOptions = z.infer<typeof fontOptions>;

const DEFAULT_SIZE = 24;
const DEFAULT_ENCODING = "cp1252";

/** The text of a BDF file. Only its comments go beyond ASCII, and they may be in any encoding. */
function bdfText(bytes: Uint8Array): string | undefined {
  const text = (part: Uint8Array): string => Buffer.from(part.filter((byte) => byte > 0 && byte < 0x80)).toString();
  return /^\s*(STARTFONT|COMMENT)\b/.test(text(bytes.subarray(0, 256))) ? text(bytes) : undefined;
}

/** Takes TTF, OTF, TTC, WOFF and BDF. With no characters named, BDF gives all it has and the others Windows-1252. */
export async function packFont(bytes: Uint8Array, options: FontOptions = {}): Promise<Uint8Array> {
  const { size = DEFAULT_SIZE, smooth = true, characters = "" } = options;
  const encodings = [...new Set(options.encodings)];
  const chosen = characters !== "" || encodings.length > 0;
  const wanted = new Set([
    ...range(0x20, 0x7e),
    ...codePoints(characters.normalize()),
    ...(chosen ? encodings : [DEFAULT_ENCODING]).flatMap(repertoire),
  ]);
  const bdf = bdfText(bytes);
  if (bdf) return encodeFont(await readBdf(bdf, chosen ? wanted : undefined), 1, encodings);
  return encodeFont(await readOutlineFont(bytes, size, [...wanted]), smooth ? 4 : 1, encodings);
}
