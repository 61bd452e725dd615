import type { Call } from "./remote.js";

/** Whether a cell belongs to a shape. */
type Shape = (x: number, y: number) => boolean;

export interface Screen {
  rotation: number;
  screen?: { width: number; height: number };
}

const between = (value: number, a: number, b: number) => value >= Math.min(a, b) && value <= Math.max(a, b);

/** The canvas as docs/panel.md describes it, asking about every pixel of the upright view in turn. */
export class Reference {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint16Array;
  readonly #host: [width: number, height: number];
  /** Glass pixels per host pixel, as a fraction. */
  readonly #scale: [number, number];
  readonly #zoom: number;
  #turns = 0;
  #origin = [0, 0];
  #window = [0, 0, 0, 0];
  #limit = (_index: number) => true;
  #mode = 0;
  #pattern = 0xff;
  #foreground = 0xffff;
  #background = 0;
  #staged: number[] = [];

  constructor({ rotation, screen }: Screen) {
    [this.width, this.height] = rotation % 180 ? [320, 480] : [480, 320];
    this.pixels = new Uint16Array(this.width * this.height);
    const [width, height] = (this.#host = [screen?.width ?? this.width, screen?.height ?? this.height]);
    const fit = Math.min(this.width / width, this.height / height);
    this.#zoom = Math.max(1, Math.floor(fit));
    this.#scale = fit >= 1 ? [1, 1] : fit === this.width / width ? [this.width, width] : [this.height, height];
    this.resetWindow();
  }

  get size(): number[] {
    return this.#turns & 1 ? [this.#host[1], this.#host[0]] : this.#host;
  }

  run([method, ...values]: Call): void {
    (this[method as keyof this] as (...values: unknown[]) => void)(...values);
  }

  setForeground = (color: number) => (this.#foreground = color);
  setBackground = (color: number) => (this.#background = color);
  setMode = (mode: number) => (this.#mode = mode);
  setPattern = (pattern: number) => (this.#pattern = pattern);
  stage = (bytes: number[]) => (this.#staged = bytes);

  turn(quarters: number) {
    this.#turns = quarters;
    this.resetWindow();
  }
  resetWindow() {
    this.setWindow(0, 0, this.size[0], this.size[1]);
  }
  setWindow(x: number, y: number, width: number, height: number) {
    this.#origin = [x, y];
    this.setClip(x, y, width, height);
  }
  setClip(x: number, y: number, width: number, height: number) {
    const [right, bottom] = [Math.min(x + width, this.size[0]) - 1, Math.min(y + height, this.size[1]) - 1];
    const corners = [Math.max(x, 0), Math.max(y, 0), right, bottom];
    this.#window = corners[0] > right || corners[1] > bottom ? [0, 0, -1, -1] : corners.map((at) => this.#cell(at));
  }

  clear(color: number) {
    this.#each((_x, _y, index) => (this.pixels[index] = color));
  }
  pixel(x: number, y: number, color: number) {
    this.fill(x, y, 1, 1, color);
  }
  fill(x: number, y: number, width: number, height: number, color: number) {
    this.#paint(this.#area(x, y, width, height), color);
  }
  rectangle(x0: number, y0: number, x1: number, y1: number, color: number) {
    const [left, top, right, bottom] = this.#sorted(x0, y0, x1, y1);
    this.#paint((x, y) => between(x, left, right) && between(y, top, bottom) && this.#dash(x - left), color);
  }
  frame(x0: number, y0: number, x1: number, y1: number, color: number, thickness: number) {
    const [left, top, right, bottom] = this.#sorted(x0, y0, x1, y1);
    const inset = thickness - 1;
    const [innerLeft, innerTop] = this.#point(Math.min(x0, x1) + inset, Math.min(y0, y1) + inset);
    const [innerRight, innerBottom] = this.#point(Math.max(x0, x1) - inset, Math.max(y0, y1) - inset);
    const hollow = innerRight - innerLeft > 1 && innerBottom - innerTop > 1;
    this.#paint((x, y) => {
      if (!between(x, left, right) || !between(y, top, bottom)) return false;
      if (!hollow) return this.#dash(bottom - top > right - left ? y - top : x - left);
      if (y <= innerTop || y >= innerBottom) return this.#dash(x - left);
      return (x <= innerLeft || x >= innerRight) && this.#dash(y - top);
    }, color);
  }

  line(x0: number, y0: number, x1: number, y1: number, color: number, thickness: number) {
    const [from, to] = [this.#point(x0, y0), this.#point(x1, y1)];
    const long = Math.abs(to[1] - from[1]) > Math.abs(to[0] - from[0]) ? 1 : 0;
    const [first, last] = from[long] <= to[long] ? [from, to] : [to, from];
    const [length, rise] = [last[long] - first[long], last[1 - long] - first[1 - long]];
    const width = this.#thickness(thickness);
    const reach = Math.floor(width * Math.sqrt(length ** 2 + rise ** 2));
    this.#paint((x, y) => {
      const [along, across] = long ? [y - first[1], x - first[0]] : [x - first[0], y - first[1]];
      if (length === 0) return this.#dash(0) && [along, across].every((at) => -width < 2 * at && 2 * at <= width);
      if (!this.#dash(first === from ? along : length - along)) return false;
      if (width === 1) {
        return between(along, 0, length) && across === Math.sign(rise) * Math.round((along * Math.abs(rise)) / length);
      }
      const aside = 2 * (across * length - along * rise);
      return -reach < aside && aside <= reach && between(along * length + across * rise, 0, length ** 2 + rise ** 2);
    }, color);
  }

  circle(x: number, y: number, radius: number, filled: boolean, color: number) {
    this.arc(x, y, radius, filled ? radius + 1 : 1, 0, 720, color);
  }
  arc(
    hostX: number,
    hostY: number,
    hostRadius: number,
    thickness: number,
    start: number,
    sweep: number,
    color: number,
  ) {
    const [centerX, centerY] = this.#point(hostX, hostY);
    const radius = this.#cell(hostRadius);
    const hole = thickness > hostRadius ? -1 : radius - this.#thickness(thickness);
    const disc = (r: number, x: number, y: number) => r >= 0 && x * x + y * y <= r * r + r;
    const direction = (angle: number) =>
      [Math.cos, Math.sin].map((f) => Math.round(f((angle * Math.PI) / 360) * 16384));
    const [[startX, startY], [endX, endY]] = [direction(start), direction(start + sweep)];
    this.#paint((cellX, cellY) => {
      const [x, y] = [cellX - centerX, cellY - centerY];
      if (!disc(radius, x, y)) return false;
      const rim = !disc(radius, Math.abs(x) + 1, y) || !disc(radius, x, Math.abs(y) + 1);
      if (!rim && (hole === radius - 1 || disc(hole, x, y))) return false;
      const [afterStart, beforeEnd] = [startX * y >= startY * x, endX * y <= endY * x];
      return sweep >= 720 || (sweep <= 360 ? afterStart && beforeEnd : afterStart || beforeEnd);
    }, color);
  }

  /** Not for a reduced screen, where pixels are averaged. */
  image(hostX: number, hostY: number, width: number, height: number, format: number) {
    const [left, top] = this.#point(hostX, hostY);
    const depth = format & 7;
    const size = Math.min(depth, 3);
    this.#each((cellX, cellY, index) => {
      const [x, y] = [cellX - left, cellY - top];
      if (x < 0 || x >= width || y < 0 || y >= height) return;
      const at = depth ? (y * width + x) * size : y * Math.ceil(width / 8) + (x >> 3);
      if (at + Math.max(size, 1) > this.#staged.length) return;
      const bytes = depth ? this.#staged.slice(at, at + size) : [this.#staged[at] & (0x80 >> (x & 7))];
      if (format & 8 && bytes.every((byte) => byte === 0)) return;
      const [a, b, c] = bytes;
      const stretch = (value: number, from: number, to: number) => Math.round((value * to) / from);
      const color = [
        a ? this.#foreground : this.#background,
        (stretch(a >> 5, 7, 31) << 11) | (stretch((a >> 2) & 7, 7, 63) << 5) | stretch(a & 3, 3, 31),
        (a << 8) | b,
        (((a & 63) >> 1) << 11) | ((b & 63) << 5) | ((c & 63) >> 1),
        ((a >> 3) << 11) | ((b >> 2) << 5) | (c >> 3),
      ][depth];
      this.#combine(index, color);
    });
  }

  copy(x: number, y: number, width: number, height: number, hostDx: number, hostDy: number) {
    const [dx, dy] = this.#point(x + hostDx, y + hostDy).map((at, axis) => at - this.#point(x, y)[axis]);
    const inside = this.#area(x, y, width, height);
    const [columns, rows] = this.size.map((side) => this.#cell(side - 1));
    const before = this.pixels.slice();
    this.#each((cellX, cellY, index, glassX, glassY) => {
      if (!inside(cellX - dx, cellY - dy) || !between(cellX - dx, 0, columns) || !between(cellY - dy, 0, rows)) return;
      this.pixels[index] = before[this.#index(glassX - dx * this.#zoom, glassY - dy * this.#zoom)];
    });
  }

  compose(x: number, y: number, width: number, height: number, color: number, calls: Call[]) {
    const inside = this.#area(x, y, width, height);
    const composed = new Set<number>();
    this.#each((cellX, cellY, index) => inside(cellX, cellY) && composed.add(index));
    if (composed.size === 0) return;
    for (const index of composed) this.pixels[index] = color;
    this.#limit = (index) => composed.has(index);
    for (const call of calls) this.run(call);
    this.#limit = () => true;
  }

  #cell(position: number) {
    return Math.floor((position * this.#scale[0]) / this.#scale[1]);
  }
  #point(x: number, y: number) {
    return [this.#cell(x + this.#origin[0]), this.#cell(y + this.#origin[1])];
  }
  #sorted(x0: number, y0: number, x1: number, y1: number) {
    return [...this.#point(Math.min(x0, x1), Math.min(y0, y1)), ...this.#point(Math.max(x0, x1), Math.max(y0, y1))];
  }
  #area(hostX: number, hostY: number, width: number, height: number): Shape {
    const [left, top, right, bottom] = this.#sorted(hostX, hostY, hostX + width - 1, hostY + height - 1);
    return (x, y) => width > 0 && height > 0 && between(x, left, right) && between(y, top, bottom);
  }
  #thickness(thickness: number) {
    return Math.max(1, Math.round((thickness * this.#scale[0]) / this.#scale[1]));
  }
  #dash(step: number) {
    return Boolean(this.#pattern & (0x80 >> (step & 7)));
  }

  /** The place in the view of a glass pixel, counted from the corner of the turned screen. */
  #index(x: number, y: number): number {
    const across = (this.#cell(this.#host[0] - 1) + 1) * this.#zoom;
    const down = (this.#cell(this.#host[1] - 1) + 1) * this.#zoom;
    if (this.#turns === 1) [x, y] = [across - 1 - y, x];
    if (this.#turns === 2) [x, y] = [across - 1 - x, down - 1 - y];
    if (this.#turns === 3) [x, y] = [y, down - 1 - x];
    return (y + ((this.height - down) >> 1)) * this.width + x + ((this.width - across) >> 1);
  }

  #each(visit: (cellX: number, cellY: number, index: number, glassX: number, glassY: number) => unknown) {
    const zoom = this.#zoom;
    const [left, top, right, bottom] = this.#window;
    for (let y = top * zoom; y < (bottom + 1) * zoom; y++) {
      for (let x = left * zoom; x < (right + 1) * zoom; x++) {
        const index = this.#index(x, y);
        if (this.#limit(index)) visit(Math.floor(x / zoom), Math.floor(y / zoom), index, x, y);
      }
    }
  }
  #combine(index: number, color: number) {
    const under = this.pixels[index];
    this.pixels[index] = [color, under | color, under & color, under ^ color, ~under][this.#mode];
  }
  #paint(shape: Shape, color: number) {
    this.#each((x, y, index) => shape(x, y) && this.#combine(index, color));
  }
}
