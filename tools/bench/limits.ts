// The least time that the two wires allow. Nothing here looks at the firmware.

export const BAUD = 921_600;
const PANEL_HERTZ = 62_500_000;
export const WIDTH = 480;
export const HEIGHT = 320;

/** CASET or RASET with its four bytes. */
const RANGE_BYTES = 5;

export type Point = readonly [x: number, y: number];

export function serialMs(bytes: number, baud = BAUD): number {
  return (bytes * 10 * 1000) / baud;
}

export function panelMs(bytes: number): number {
  return (bytes * 8 * 1000) / PANEL_HERTZ;
}

/** Both ranges, RAMWR and the pixels. */
export function rectangleBytes(width: number, height: number): number {
  return 2 * RANGE_BYTES + 1 + 2 * width * height;
}

/**
 * Covers the points that are on the glass with rectangles, each as large as it can be, and pays for each range of
 * columns or rows only once, as if the best order had been found.
 */
export function shapeBytes(points: Iterable<Point>): number {
  const visible = [...points].filter(([x, y]) => x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT);
  const left = new Set(visible.map(([x, y]) => y * 1024 + x).sort((a, b) => a - b));
  const ranges = new Set<string>();
  /** How many steps along, and then how many whole such runs across, stay in the shape. */
  const grow = (start: number, along: number, across: number): [number, number] => {
    let [length, runs] = [1, 1];
    while (left.has(start + length * along)) length++;
    const isWhole = (run: number): boolean =>
      Array.from({ length }).every((_, step) => left.has(start + run * across + step * along));
    while (isWhole(runs)) runs++;
    return [length, runs];
  };

  let bytes = 0;
  for (const start of left) {
    const [wide, tall] = [grow(start, 1, 1024), grow(start, 1024, 1).reverse()];
    const [width, height] = wide[0] * wide[1] >= tall[0] * tall[1] ? wide : tall;
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) left.delete(start + y * 1024 + x);
    ranges.add(`columns ${start % 1024} ${height > 1 ? width : "open"}`).add(`rows ${start >> 10}`);
    bytes += 1 + 2 * width * height;
  }
  return bytes + RANGE_BYTES * ranges.size;
}

export function* line([x0, y0]: Point, [x1, y1]: Point): Iterable<Point> {
  const steps = Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0), 1);
  for (let step = 0; step <= steps; step++)
    yield [Math.round(x0 + ((x1 - x0) * step) / steps), Math.round(y0 + ((y1 - y0) * step) / steps)];
}

export function* circle([x, y]: Point, radius: number, filled: boolean): Iterable<Point> {
  const inside = (dx: number, dy: number): boolean => Math.hypot(dx, dy) < radius + 0.5;
  for (let dy = -radius; dy <= radius; dy++) {
    for (let dx = -radius; dx <= radius; dx++) {
      const onEdge = !inside(Math.abs(dx) + 1, dy) || !inside(dx, Math.abs(dy) + 1);
      if (inside(dx, dy) && (filled || onEdge)) yield [x + dx, y + dy];
    }
  }
}
