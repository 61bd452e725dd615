// Draws the digits of a seven-segment display, on a grid of 40 by 64 that is stretched to the cell.
import type { Face } from "../assets/font-format.js";
import { fillOutlines, type Outline } from "../assets/font-outline.js";

const [ADVANCE, ASCENT, DESCENT] = [40, 60, 4];
// The centre lines of the segments, from the pen on the baseline.
const [LEFT, RIGHT, TOP, MIDDLE, BOTTOM] = [8, 32, -53, -28, -3];
const HALF_WIDTH = 3;
const GAP = 1;

function across(y: number): string {
  const [from, to] = [LEFT + GAP, RIGHT - GAP];
  const [up, down] = [y - HALF_WIDTH, y + HALF_WIDTH];
  return `M${from} ${y}L${from + HALF_WIDTH} ${up}H${to - HALF_WIDTH}L${to} ${y}L${to - HALF_WIDTH} ${down}H${from + HALF_WIDTH}Z`;
}

function upright(x: number, top: number, bottom: number): string {
  const [from, to] = [top + GAP, bottom - GAP];
  const [left, right] = [x - HALF_WIDTH, x + HALF_WIDTH];
  return `M${x} ${from}L${right} ${from + HALF_WIDTH}V${to - HALF_WIDTH}L${x} ${to}L${left} ${to - HALF_WIDTH}V${from + HALF_WIDTH}Z`;
}

/** In the middle of half a cell. */
function dot(y: number): string {
  return `M${ADVANCE / 4 - HALF_WIDTH} ${y - HALF_WIDTH}h${2 * HALF_WIDTH}v${2 * HALF_WIDTH}h${-2 * HALF_WIDTH}Z`;
}

/** a to g are the usual names; the rest are dots. */
const SEGMENTS: Record<string, string> = {
  a: across(TOP),
  b: upright(RIGHT, TOP, MIDDLE),
  c: upright(RIGHT, MIDDLE, BOTTOM),
  d: across(BOTTOM),
  e: upright(LEFT, MIDDLE, BOTTOM),
  f: upright(LEFT, TOP, MIDDLE),
  g: across(MIDDLE),
  ".": dot(BOTTOM),
  ":": dot(MIDDLE - 12) + dot(MIDDLE + 12),
};

const CHARACTERS = {
  ...{ 0: "abcdef", 1: "bc", 2: "abdeg", 3: "abcdg", 4: "bcfg" },
  ...{ 5: "acdfg", 6: "acdefg", 7: "abc", 8: "abcdefg", 9: "abcdfg" },
  ...{ " ": "", "-": "g", ".": ".", ":": ":" },
};

function stretched(path: string, scaleX: number, scaleY: number): string {
  return path.replace(/([MLHV])([^A-Z]+)/gi, (_, command: string, numbers: string) => {
    const factors = command.toUpperCase() === "V" ? [scaleY] : [scaleX, scaleY];
    return (
      command +
      numbers
        .split(" ")
        .map((number, index) => Number(number) * factors[index])
        .join(" ")
    );
  });
}

export async function sevenSegment(width: number, height: number): Promise<Face> {
  const ascent = Math.round((height * ASCENT) / (ASCENT + DESCENT));
  const outlines = Object.entries(CHARACTERS).map(([character, segments]): Outline => ({
    code: character.charCodeAt(0),
    advance: ".:".includes(character) ? Math.round(width / 2) : width,
    path: stretched(Array.from(segments, (name) => SEGMENTS[name]).join(""), width / ADVANCE, ascent / ASCENT),
    bounds: { minX: 0, minY: -ascent, maxX: width, maxY: height - ascent },
  }));
  return { ascent, descent: height - ascent, glyphs: await fillOutlines(outlines) };
}
