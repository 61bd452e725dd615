import { CLOCK, REGISTER_COPY, STR } from "../../protocols/topway/addresses.js";
import { NUMBER_ELEMENT, STRING_ELEMENT, tagOf } from "../../protocols/topway/pages/format.js";
import { InputError } from "../input-error.js";
import { colorsOf } from "./artwork.js";
import type { PageBuilder } from "./page-builder.js";
import type { Box, Element } from "./schema.js";
import { LONGEST_TEMPLATE, type Shape, TEMPLATE } from "./shapes.js";

type Lettering = Pick<Element<"text">, "box" | "font" | "color"> &
  Partial<Pick<Element<"text">, "background" | "align" | "verticalAlign">>;

const HALVES = { left: 0, top: 0, center: 1, middle: 1, right: 2, bottom: 2 };

/** Control characters would be taken for parts of a template. */
const plain = (text: string): string => text.normalize().replace(/\p{Cc}/gu, " ");

export function addTemplate(page: PageBuilder, look: Lettering, template: string, more?: Partial<Shape>): void {
  const bytes = Buffer.from(`${template}\0`);
  if (bytes.length > LONGEST_TEMPLATE + 1) {
    throw new InputError(`a line of text takes at most ${LONGEST_TEMPLATE} bytes of UTF-8, not ${bytes.length - 1}`);
  }
  page.add({
    kind: "text",
    place: look.box,
    data: page.file.add(bytes),
    extra: page.file.font(look.font, more?.type === "bytes" ? undefined : template),
    ...colorsOf(look),
    across: HALVES[look.align ?? "center"],
    down: HALVES[look.verticalAlign ?? "middle"],
    ...more,
  });
}

/** Lines share the box's height equally. */
export function addText(page: PageBuilder, look: Lettering, text: string): void {
  const [x, y, width, height] = look.box;
  const lines = text.split(/\r?\n/);
  const top = (line: number): number => y + Math.round((line * height) / lines.length);
  lines.forEach((line, index) => {
    const box: Box = [x, top(index), width, top(index + 1) - top(index)];
    addTemplate(page, { ...look, box }, plain(line));
  });
}

export function addString(page: PageBuilder, element: Element<"string">, id: number): void {
  const { address } = page.variable(element.vp, [STR]);
  addTemplate(page, element, TEMPLATE.string, {
    type: "bytes",
    address,
    tag: tagOf(STRING_ELEMENT, page.layer.page.id, id),
  });
}

export function addNumber(page: PageBuilder, element: Element<"number">, id: number): void {
  const { vp, format, digits, decimals, plus, prefix, suffix } = element;
  const variable = page.variable(vp);
  addTemplate(page, element, plain(prefix) + TEMPLATE.number + plain(suffix), {
    type: variable.typeFor(format),
    address: variable.offset,
    tag: tagOf(NUMBER_ELEMENT, page.layer.page.id, id),
    digits,
    decimals,
    plus,
  });
}

export function addClock(page: PageBuilder, element: Element<"clock">): void {
  const template = plain(element.format).replace(/yyyy|yy|MM|dd|HH|hh|mm|ss|tt/g, (field) => TEMPLATE[field as "yy"]);
  addTemplate(page, element, template, { type: "clock", address: REGISTER_COPY + CLOCK });
}
