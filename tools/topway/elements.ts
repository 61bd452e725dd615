import { BP1, G16 } from "../../protocols/topway/addresses.js";
import { CLICK, LOCAL_PRESSED, REPORT_KEY, SET } from "../../protocols/topway/pages/format.js";
import { blame, InputError } from "../input-error.js";
import { stepsOf } from "./actions.js";
import { colorsOf } from "./artwork.js";
import { addProgress, addRing, addSlider } from "./gauges.js";
import { addSteps, findPage, type Layer, type PageBuilder, type Step } from "./page-builder.js";
import { type Action, type Box, type Condition, type Element, LAST_ELEMENT_ID, type Page } from "./schema.js";
import { type Binding, intersect } from "./shapes.js";
import { addClock, addNumber, addString, addText } from "./texts.js";
import { checkRising, whileLocal } from "./variables.js";

const DEEPEST_POPUP = 3;

/** Shows the picture that the binding chooses, at the box's corner. */
async function addChoice(
  page: PageBuilder,
  { box, transparent }: { box: Box; transparent?: string },
  files: (string | null)[],
  binding?: Binding,
): Promise<void> {
  const offsets = [];
  for (const file of files) offsets.push(file === null ? 0 : (await page.file.picture(file, transparent)).offset);
  page.add({ kind: "picture", place: box, data: page.file.addWords(offsets), ...binding });
}

/** Shows in the box the part of a picture that starts at `from`. */
async function addCrop(
  page: PageBuilder,
  box: Box,
  file: string,
  [x, y]: number[],
  transparent?: string,
  binding?: Binding,
): Promise<void> {
  const picture = await page.file.picture(file, transparent);
  const place: Box = [box[0] - x, box[1] - y, picture.width, picture.height];
  const reduced = await page.file.reduced(file, transparent, page.onScreen(place));
  page.picture(picture, place, { clip: intersect(box, place), extra: reduced?.offset, ...binding });
}

async function addKey(page: PageBuilder, element: Element<"key">, id: number): Promise<void> {
  const { box, press, report, on } = element;
  const actions = element.actions.flatMap((action) => stepsOf(page, action));
  const reports = (down: boolean, ...when: string[]): Step[] =>
    when.includes(report) ? [[REPORT_KEY, page.layer.page.id, id, Number(down)]] : [];
  const steps = {
    down: [[CLICK], ...reports(true, "down", "both"), ...(on === "up" ? [] : actions)],
    repeat: on === "repeat" ? actions : [],
    tap: [...reports(false, "up"), ...(on === "up" ? actions : [])],
    // A host that has heard of the press hears of the release, wherever the finger has gone.
    up: reports(false, "both"),
  };
  const held = whileLocal(LOCAL_PRESSED, page.nextNumber);
  page.key(box, steps, { inverts: press === "invert" });
  if (typeof press === "string") return;
  if ("icon" in press) await addCrop(page, box, press.icon, [0, 0], press.transparent, held);
  else if ("crop" in press) await addCrop(page, box, press.crop, box, undefined, held);
  else await page.panel(box, press.color, press.radius, held);
}

function addGraph(page: PageBuilder, element: Element<"graph">): void {
  const { box, points = Math.max(2, box[2]), min, max, style, thickness } = element;
  checkRising(min, max);
  const { address } = page.variable(element.vp, [G16], points);
  const samples: Binding = { type: "bytes", address, mask: 2 * points, low: min, high: max };
  page.add({
    kind: "graph",
    place: box,
    ...samples,
    ...colorsOf(element),
    count: points,
    thickness,
    dots: style === "dots",
    area: style === "area",
  });
}

function addBitmap(page: PageBuilder, element: Element<"bitmap">): void {
  const size = Math.ceil(element.box[2] / 8) * element.box[3];
  const { address } = page.variable(element.vp, [BP1], size);
  page.add({ kind: "bitmap", place: element.box, type: "bytes", address, mask: size, ...colorsOf(element) });
}

function addTrigger(page: PageBuilder, { vp, equals, actions }: Element<"trigger">): void {
  if (equals === 0) throw new InputError("a trigger clears its variable, so it cannot wait for 0");
  const variable = page.variable(vp);
  const steps = [[SET, variable.address, 0], ...actions.flatMap((action) => stepsOf(page, action))];
  page.add({ kind: "trigger", ...variable.whenever({ equals }), data: addSteps(page.file, steps) });
}

/** Copies another page's elements into this one. */
export async function addPopup(
  under: PageBuilder,
  window: Pick<Action<"popup">, "page" | "area" | "at">,
  close: Step[],
): Promise<void> {
  const source = findPage(under.file, window.page);
  const within = [...under.layer.within, under.layer.page.id];
  if (within.includes(source.id) || within.length > DEEPEST_POPUP) {
    throw new InputError(`page ${source.id} is a pop-up within itself, or within more than ${DEEPEST_POPUP} others`);
  }
  const [x, y, width, height] = window.area ?? under.screen;
  const [left, top] = window.at ?? [x, y];
  const layer: Layer = {
    page: source,
    offset: [left - x, top - y],
    clip: intersect([left, top, width, height], under.screen),
    close,
    within,
  };
  const popup = under.cover(layer);
  await popup.panel(popup.screen, source.background);
  await addPage(popup);
}

/** A value for which a condition without a bit does not hold: 0, if that will do. */
function valueAgainst({ equals, min, max }: Condition): number {
  if (equals !== undefined) return equals === 0 ? 1 : 0;
  if ((min ?? 0) > 0 || (max ?? 0) < 0) return 0;
  if (max !== undefined) return max + 1;
  return min === undefined ? 0 : min - 1;
}

/** What closes a pop-up that a variable opened. */
function closing(page: PageBuilder, { visibleWhen }: Element<"popup">): Step[] {
  const { vp, bit } = visibleWhen;
  if (bit !== undefined) return stepsOf(page, { do: "xor", vp, value: 2 ** bit, report: false });
  return [[SET, page.variable(vp).address, valueAgainst(visibleWhen)]];
}

async function addElement(page: PageBuilder, element: Element, id: number): Promise<void> {
  switch (element.type) {
    case "panel":
      return page.panel(element.box, element.color, element.radius);
    case "text":
      return addText(page, element, element.text);
    case "string":
      return addString(page, element, id);
    case "number":
      return addNumber(page, element, id);
    case "clock":
      return addClock(page, element);
    case "icon":
      return addCrop(page, element.box, element.picture, element.crop ?? [0, 0], element.transparent);
    case "indexedIcon": {
      const { vp, min, pictures } = element;
      return addChoice(page, element, pictures, page.variable(vp).between(min, min + pictures.length - 1));
    }
    case "bitIcon": {
      const variable = page.variable(element.vp);
      if (element.off) await addChoice(page, element, [element.off], variable.whileBit(element.bit, false));
      if (element.on) await addChoice(page, element, [element.on], variable.whileBit(element.bit, true));
      return;
    }
    case "animation": {
      const { pictures, interval } = element;
      page.composition.frameTimes.push(interval);
      return addChoice(page, element, pictures, {
        type: "frame",
        address: interval,
        low: 0,
        high: pictures.length - 1,
      });
    }
    case "progress":
      return addProgress(page, element);
    case "slider":
      return addSlider(page, element);
    case "ring":
    case "ringSlider":
      return addRing(page, element);
    case "graph":
      return addGraph(page, element);
    case "bitmap":
      return addBitmap(page, element);
    case "key":
      return page.group(page.condition(element.enabledWhen), () => addKey(page, element, id));
    case "popup":
      return addPopup(page, element, closing(page, element));
    case "trigger":
      return addTrigger(page, element);
  }
}

export function describePage({ name }: Partial<Page>, id: number): string {
  return `page ${id}${typeof name === "string" ? ` ${JSON.stringify(name)}` : ""}`;
}

export function describeElement({ type, name }: { type?: unknown; name?: unknown }, index: number): string {
  const what = [typeof type === "string" && type, typeof name === "string" && JSON.stringify(name)].filter(Boolean);
  return `element ${index}${what.length ? ` (${what.join(" ")})` : ""}`;
}

/** Adds the picture and the elements of the builder's page. */
export async function addPage(page: PageBuilder): Promise<void> {
  const { picture, elements, id } = page.layer.page;
  const lastIds = new Map<string, number>();
  await blame(describePage(page.layer.page, id), async () => {
    if (picture) await addCrop(page, page.screen, picture, [0, 0]);
    for (const [index, element] of elements.entries()) {
      const elementId = ("id" in element ? element.id : undefined) ?? (lastIds.get(element.type) ?? -1) + 1;
      lastIds.set(element.type, elementId);
      await blame(describeElement(element, index), async () => {
        if ("box" in element && intersect(element.box, page.screen).slice(2).includes(0)) {
          throw new InputError(`its box lies off the ${page.screen[2]}x${page.screen[3]} page`);
        }
        if (elementId > LAST_ELEMENT_ID && ["key", "string", "number"].includes(element.type))
          throw new InputError(`its id would be above ${LAST_ELEMENT_ID}`);
        await page.group(page.condition(element.visibleWhen), () => addElement(page, element, elementId));
      });
    }
  });
}
