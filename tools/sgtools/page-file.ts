// The layout of a file in Resource/Pages. Topway does not publish it: docs/sgtools.md says what is known, and how.
import type { Archive } from "./archive.js";

export const TYPE = {
  key: 100,
  string: 101,
  staticString: 102,
  number: 103,
  clock: 104,
  graph: 109,
  popupTitle: 113,
  popupWindow: 114,
  bitIcon: 125,
  tachometer: 127,
  ring: 129,
} as const;

/** An operation, as a key or a page calls it. */
export interface Call {
  call: string;
  vp: string;
  value: string;
  min: number;
  max: number;
}

/** Every kind of element has the same fields, and gives the numbers in `options` and `shape` meanings of its own. */
export interface RawElement extends Call {
  id: number;
  type: number;
  box: [x: number, y: number, width: number, height: number];
  background: string;
  foreground: string;
  transparent: boolean;
  options: number[];
  font: string;
  align: string;
  image: string;
  page: string;
  compileAs: string;
  decimals: string;
  format: string;
  shape: number[];
  /** The range of a tachometer or a ring. */
  range: { min: number; max: number };
  /** The variables that control its properties while it shows. The first is the "Enable VP". */
  controls: string[];
  donut: { innerRadius: number; outerRadius: number; colors: string[] };
  /** The title, window and tip of the pop-up that it opens. */
  parts: RawElement[];
}

export interface RawPage {
  background: string;
  picture: string;
  elements: RawElement[];
  /** Called before the page shows. */
  functions: (Call & { name: string })[];
}

const POPUP_PARTS = 3;
const CONTROL_STRINGS = 23;

const unlessNone = (text: string): string => (text === "None" ? "" : text);

function readElement(file: Archive, isPart = false): RawElement {
  const [id, type, left, top, right, bottom] = file.int32s(6);
  file.color(); // of its frame in the editor
  const background = file.color();
  const foreground = file.color();
  const transparent = file.int16() !== 0;
  file.take(4);
  const options = file.int32s(2);
  const [call, font, align, , image, value, page, vp, , compileAs, decimals, format] = file.strings(12);
  file.take(4);
  file.strings(2);
  const shape = file.int32s(9);
  file.strings(3);
  file.take(4);

  const hasParts = !isPart && file.peekInt32(4) === TYPE.popupTitle;
  const parts = Array.from({ length: hasParts ? POPUP_PARTS : 0 }, () => readElement(file, true));

  file.take(6);
  const [min, max] = file.int32s(4);
  const controls = file.strings(CONTROL_STRINGS).map(unlessNone);
  const [innerRadius, , outerRadius] = file.int32s(6);
  const colors = [file.color(), file.color()];
  file.take(100);

  return {
    ...{ id, type, background, foreground, transparent, options, font, align, compileAs, decimals, format },
    ...{ call: unlessNone(call), vp: unlessNone(vp), value, min: shape[2], max: shape[3] },
    ...{ image: unlessNone(image), page: unlessNone(page), shape, controls, parts },
    box: [left, top, right - left, bottom - top],
    range: { min, max },
    donut: { innerRadius, outerRadius, colors },
  };
}

function readFunction(file: Archive): RawPage["functions"][number] {
  file.take(4);
  const [call, vp, value] = file.strings(3);
  file.take(4);
  const name = file.string();
  file.take(4);
  const [, max, min] = file.strings(3);
  return { name, call: unlessNone(call), vp: unlessNone(vp), value, min: Number(min), max: Number(max) };
}

export function readPage(file: Archive): RawPage {
  file.string();
  file.take(4);
  const background = file.color();
  const picture = unlessNone(file.string());
  file.take(4);
  file.string();
  file.take(4);
  const elements = file.list("CPageElement", () => readElement(file));
  const functions = file.list("CPageEvent", () => readFunction(file));
  return { background, picture, elements, functions };
}
