import type { Kind } from "../../protocols/topway/addresses.js";
import { ACTION_SIZE } from "../../protocols/topway/pages/format.js";
import { InputError } from "../input-error.js";
import { roundedRectangle, toRgb565 } from "./artwork.js";
import type { Picture, ProjectFile } from "./project-file.js";
import type { Action, Box, Condition, Page } from "./schema.js";
import { type Binding, intersect, type Shape } from "./shapes.js";
import { NUMBERS, Variable } from "./variables.js";

/** An action as the firmware has it: the operation, the target, and up to four operands. */
export type Step = number[];

export interface KeySteps {
  down?: Step[];
  drag?: Step[];
  repeat?: Step[];
  tap?: Step[];
  up?: Step[];
}

/** What every layer of one page shares. */
export interface Composition {
  shapes: Shape[];
  /** What keys can open, each numbered from 1 by its place. */
  popups: Action<"popup">[];
  numberEntries: Action<"enter">[];
  textEntries: Action<"enter">[];
  frameTimes: number[];
}

/** The page itself, or a pop-up on it. */
export interface Layer {
  /** Whose elements these are. */
  page: Page & { id: number };
  offset: [x: number, y: number];
  clip: Box;
  /** What the action "close" does. */
  close: Step[];
  /** The pages that this one is a pop-up within. */
  within: number[];
}

export function addSteps(file: ProjectFile, steps: Step[] = []): number {
  const padded = steps.flatMap((step) => Array.from({ length: ACTION_SIZE / 4 }, (_, index) => step[index] ?? 0));
  return steps.length ? file.addWords([...padded, 0]) : 0;
}

export function findPage({ project }: ProjectFile, wanted: number | string): Layer["page"] {
  const index = project.pages.findIndex(({ id, name }, place) => (id ?? place) === wanted || name === wanted);
  if (index < 0) throw new InputError(`there is no page ${JSON.stringify(wanted)}`);
  return { ...project.pages[index], id: project.pages[index].id ?? index };
}

/** Adds shapes to a page, in the coordinates of one of its layers. */
export class PageBuilder {
  constructor(
    readonly file: ProjectFile,
    readonly composition: Composition,
    readonly layer: Layer,
  ) {}

  get screen(): Box {
    return [0, 0, this.file.project.width, this.file.project.height];
  }

  /** The number that the next shape will have, which is how a pressed key is known. */
  get nextNumber(): number {
    return this.composition.shapes.length + 1;
  }

  variable(name: string, allowed: Kind[] = NUMBERS, count?: number): Variable {
    return Variable.named(this.file.project, name, allowed, count);
  }

  condition(condition: Condition | undefined): Binding | undefined {
    return condition && this.variable(condition.vp).whenever(condition);
  }

  onScreen([x, y, width, height]: Box): Box {
    return [x + this.layer.offset[0], y + this.layer.offset[1], width, height];
  }

  add(shape: Shape): void {
    const { place = this.screen, clip = place } = shape;
    this.composition.shapes.push({
      ...shape,
      place: this.onScreen(place),
      clip: intersect(this.onScreen(clip), this.layer.clip),
    });
  }

  /** What `fill` adds exists only while the binding is in range. */
  async group(binding: Binding | undefined, fill: () => unknown): Promise<void> {
    const { shapes } = this.composition;
    const group: Shape = { kind: "group", ...binding };
    const first = binding ? shapes.push(group) : 0;
    await fill();
    group.count = shapes.length - first;
  }

  picture(picture: Picture, place: Box, more?: Partial<Shape>): void {
    const [x, y] = place;
    const clip = intersect(place, [x, y, picture.width, picture.height]);
    this.add({ kind: "picture", place, clip, data: this.file.addWords([picture.offset]), ...more });
  }

  rounded(width: number, height: number, radius: number, color: string): Promise<Picture> {
    return this.file.drawn(["rounded", width, height, radius, color], () =>
      roundedRectangle(width, height, radius, color),
    );
  }

  async panel(place: Box, color: string, radius = 0, more?: Partial<Shape>): Promise<void> {
    const filled = { color: toRgb565(color), ...more };
    if (!radius) return this.add({ kind: "fill", place, ...filled });
    const picture = await this.rounded(place[2], place[3], radius, color);
    this.picture(picture, place, { rounded: true, thickness: radius, ...filled });
  }

  key(place: Box, { down, drag, repeat, tap, up }: KeySteps, more?: Partial<Shape>): void {
    const [x, y, width, height] = intersect(this.onScreen(place), this.layer.clip);
    const lists = [down, drag, repeat, tap, up].map((steps) => addSteps(this.file, steps));
    const data = this.file.addWords([x, y, x + width, y + height, this.nextNumber, ...lists]);
    this.add({ kind: "key", place, data, ...more });
  }

  /** A builder for a layer on top, under which no key responds. */
  cover(layer: Partial<Layer>): PageBuilder {
    const whole = { ...this.layer, offset: [0, 0] as Layer["offset"], clip: this.screen };
    new PageBuilder(this.file, this.composition, whole).key(this.screen, {});
    return new PageBuilder(this.file, this.composition, { ...whole, ...layer });
  }
}
