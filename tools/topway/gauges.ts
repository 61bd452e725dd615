// Bars and rings, and the sliders made of them.
import { CLICK, SLIDE, TURN } from "../../protocols/topway/pages/format.js";
import { InputError } from "../input-error.js";
import { reporting } from "./actions.js";
import { arc, shadedArc, towards } from "./artwork.js";
import type { PageBuilder } from "./page-builder.js";
import type { Picture } from "./project-file.js";
import type { Box, Element } from "./schema.js";
import type { Binding, Shape } from "./shapes.js";
import { checkRising } from "./variables.js";

type Point = [x: number, y: number];
type Knob = Element<"slider">["knob"];

/** The length of a direction in a sweep's table. */
const UNIT = 4096;
const FINGER_WIDTH = 24;
const DIRECTIONS: Record<Element<"slider">["direction"], Point> = {
  right: [1, 0],
  left: [-1, 0],
  up: [0, -1],
  down: [0, 1],
};

function bindingOf(page: PageBuilder, { vp, min, max }: { vp: string; min: number; max: number }): Binding {
  checkRising(min, max);
  return page.variable(vp).between(min, max);
}

/** A table of a point for each level from 0 to `count`. */
function pathOf(page: PageBuilder, count: number, pointAt: (part: number) => Point): Partial<Shape> {
  const points = Array.from({ length: count + 1 }, (_, level) => pointAt(level / count).map(Math.round));
  return { count, extra: page.file.addWords(points.map(([x, y]) => (y << 16) | (x & 0xffff))) };
}

function knobPicture(page: PageBuilder, { picture, transparent, size, color }: Knob): Promise<Picture> {
  return picture ? page.file.picture(picture, transparent) : page.rounded(size, size, size, color);
}

/** A picture whose middle follows the path. */
function addTraveller(
  page: PageBuilder,
  picture: Picture,
  binding: Binding | undefined,
  count: number,
  middleAt: (part: number) => Point,
): void {
  const { width, height } = picture;
  const path = pathOf(page, count, (part) => [middleAt(part)[0] - width / 2, middleAt(part)[1] - height / 2]);
  page.picture(picture, [0, 0, width, height], { ...binding, ...path, motion: "travel", clip: page.screen });
}

async function addDragging(
  page: PageBuilder,
  element: Element<"slider" | "ringSlider">,
  track: number[],
  more?: Partial<Shape>,
): Promise<void> {
  const { vp, min, max, step, report, box, enabledWhen } = element;
  const target = page.variable(vp);
  const [x, y] = page.layer.offset;
  const origin = [2 * (track[0] + x), 2 * (track[1] + y)];
  const follow = [
    element.type === "slider" ? SLIDE : TURN,
    target.address,
    min,
    max,
    step,
    page.file.addWords([...origin, ...track.slice(2)].map(Math.round)),
  ];
  const steps = {
    down: [[CLICK]],
    drag: [follow, ...reporting(target, report === "change")],
    up: reporting(target, report === "up"),
  };
  await page.group(page.condition(enabledWhen), () => page.key(box, steps, more));
}

async function addBar(page: PageBuilder, element: Element<"progress" | "slider">, box: Box): Promise<void> {
  const { direction, color, background, picture, radius } = element;
  const growing = { ...bindingOf(page, element), motion: direction, count: DIRECTIONS[direction][0] ? box[2] : box[3] };
  if (background) await page.panel(box, background, radius);
  if (picture) page.picture(await page.file.picture(picture), box, growing);
  else await page.panel(box, color, radius, growing);
}

export function addProgress(page: PageBuilder, element: Element<"progress">): Promise<void> {
  return addBar(page, element, element.box);
}

/** The track is short of the box by half a knob at each end, so that the knob stays within the box. */
export async function addSlider(page: PageBuilder, element: Element<"slider">): Promise<void> {
  const [x, y, width, height] = element.box;
  const [across, down] = DIRECTIONS[element.direction];
  const knob = await knobPicture(page, element.knob);
  const length = across ? width - knob.width : height - knob.height;
  if (length < 1) throw new InputError("the knob leaves no room to slide");
  const [long, thick] = across ? [length, element.thickness] : [element.thickness, length];
  await addBar(page, element, [x + ((width - long) >> 1), y + ((height - thick) >> 1), long, thick]);

  const middleAt = (part: number): Point => [
    x + width / 2 + across * length * (part - 0.5),
    y + height / 2 + down * length * (part - 0.5),
  ];
  addTraveller(page, knob, bindingOf(page, element), length, middleAt);
  await addDragging(page, element, [...middleAt(0), 2 * across * length, 2 * down * length]);
}

/** A ring with a knob is smaller than its box by as much as the knob sticks out. */
export async function addRing(page: PageBuilder, element: Element<"ring" | "ringSlider">): Promise<void> {
  const { box, start, sweep, rounded, color, endColor, background } = element;
  if (Math.abs(sweep) < 1) throw new InputError("the sweep must be a degree or more");
  if (endColor && rounded) throw new InputError("a ring with an endColor cannot be rounded");
  const binding = bindingOf(page, element);
  const knob = element.knob && (await knobPicture(page, element.knob));
  const artwork = element.picture === undefined ? undefined : await page.file.picture(element.picture);
  const overhang = 2 * Math.ceil(Math.max(0, (knob?.width ?? 0) - element.thickness) / 2);
  const size = Math.min(box[2], box[3]) - overhang;
  if (size < 4) throw new InputError("the box leaves no room for a ring");
  const thickness = Math.min(element.thickness, size / 2);

  const centred = (width: number, height = width): Box => [
    box[0] + ((box[2] - width) >> 1),
    box[1] + ((box[3] - height) >> 1),
    width,
    height,
  ];
  const [x, y] = centred(size).map((corner) => corner + size / 2);
  const count = Math.ceil(Math.abs(sweep));
  const onTrack = (part: number): Point => {
    const [across, down] = towards(start + sweep * part, (size - thickness) / 2);
    return [x + across, y + down];
  };
  const ring = (fill: string, round: boolean, end?: string): Promise<Picture> => {
    const outline = { size, thickness, start, sweep, rounded: round };
    return page.file.drawn(["arc", outline, fill, end], () =>
      end ? shadedArc(outline, fill, end) : arc(outline, fill),
    );
  };
  const directions = pathOf(page, count, (part) => towards(start + sweep * part, UNIT));
  const sweeping: Partial<Shape> = { ...binding, ...directions, motion: "sweep", anticlockwise: sweep < 0 };
  const hole = Math.floor(size / 2 - thickness);

  if (background) page.picture(await ring(background, rounded), centred(size), { inner: hole });
  if (artwork) {
    const outer = Math.ceil(Math.hypot(artwork.width, artwork.height) / 2);
    page.picture(artwork, centred(artwork.width, artwork.height), { ...sweeping, outer });
  } else if (color) {
    page.picture(await ring(color, false, endColor), centred(size), {
      ...sweeping,
      inner: hole,
      outer: Math.ceil(size / 2),
    });
    if (rounded) {
      // One cap stays at the start, and the other follows the value.
      const cap = await page.rounded(Math.ceil(thickness), Math.ceil(thickness), thickness, color);
      addTraveller(page, cap, undefined, count, onTrack);
      addTraveller(page, cap, binding, count, onTrack);
    }
  }
  if (knob) addTraveller(page, knob, binding, count, onTrack);

  // The middle is left to whatever lies there, and a finger may miss the track by its own width.
  const inner = Math.max(0, Math.min(hole - FINGER_WIDTH, size / 3));
  if (element.type === "ringSlider")
    await addDragging(page, element, [x, y, start, sweep], { inner: Math.floor(inner) });
}
