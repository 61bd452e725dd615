import { CODE_PAGE, COUNTRY, REGISTER } from "../../protocols/topway/addresses.js";
import * as format from "../../protocols/topway/pages/format.js";
import { parseSetting } from "../../system/settings.js";
import { blame, InputError } from "../input-error.js";
import type { Assets } from "../assets/bundle.js";
import { setting, stepsOf } from "./actions.js";
import { toRgb565 } from "./artwork.js";
import { addPage, addPopup, describeElement, describePage } from "./elements.js";
import { addKeyboards } from "./keyboards.js";
import { addSteps, type Composition, findPage, type Layer, PageBuilder, type Step } from "./page-builder.js";
import { GLASS, ProjectFile } from "./project-file.js";
import { type Box, type Page, type Project, project as schema, SHORTEST_FRAME } from "./schema.js";
import { encodeShape, MOST_SHAPES, words } from "./shapes.js";
import { ALL_KINDS, VALUES, Variable, whileLocal } from "./variables.js";

const TOUCH_MODES = { none: 0x80, down: 0x81, up: 0x82, keys: 0x83 };

/** Names the first mistake by its page and element. */
function parseProject(json: unknown): Project {
  const { data, error } = schema.safeParse(json, {
    error: (issue) => (issue.input === undefined ? "missing" : undefined),
  });
  if (data) return data;
  // A misspelt key also leaves one missing, and is the better clue.
  const { path, message } = error.issues.find(({ code }) => code === "unrecognized_keys") ?? error.issues[0];
  const [top, pageIndex, list, elementIndex] = path as [string, number, string, number];
  const page = top === "pages" && (json as Project).pages?.[pageIndex];
  const element = page && list === "elements" && page.elements?.[elementIndex];
  const places = [
    page && describePage(page, page.id ?? pageIndex),
    element && describeElement(element, elementIndex),
  ].filter(Boolean);
  throw new InputError([...places, path.slice(2 * places.length).join("."), message].filter(Boolean).join(": "));
}

function pageIds(pages: Page[]): number[] {
  const ids = pages.map(({ id }, index) => id ?? index);
  const names = pages.flatMap(({ name }) => name ?? []);
  const twice = [ids, names].flatMap((list: unknown[]) => list.filter((each, index) => list.indexOf(each) !== index));
  if (twice.length) throw new InputError(`two pages are both ${JSON.stringify(twice[0])}`);
  return ids;
}

const greatestDivisor = (a: number, b: number): number => (b ? greatestDivisor(b, a % b) : a);

/** A page carries its own copy of every pop-up and keyboard that it can open. Returns its offset and shapes. */
async function compilePage(file: ProjectFile, page: Layer["page"]): Promise<{ offset: number; count: number }> {
  const { width, height } = file.project;
  const screen: Box = [0, 0, width, height];
  const composition: Composition = { shapes: [], popups: [], numberEntries: [], textEntries: [], frameTimes: [] };
  const builder = new PageBuilder(file, composition, { page, offset: [0, 0], clip: screen, close: [], within: [] });
  const { shapes, popups, frameTimes } = composition;

  await addPage(builder);
  const onShow = await blame(`${describePage(page, page.id)}: onShow`, () =>
    page.onShow.flatMap((action) => {
      if (action.do === "page") throw new InputError("it cannot show another page");
      return stepsOf(builder, action);
    }),
  );
  await blame(describePage(page, page.id), async () => {
    // A pop-up's keys may open others, so the list can grow on the way.
    for (let index = 0; index < popups.length && shapes.length <= MOST_SHAPES; index++) {
      const close = [[format.SET, ~format.LOCAL_POPUP, 0]];
      await builder.group(whileLocal(format.LOCAL_POPUP, index + 1), () => addPopup(builder, popups[index], close));
    }
    await addKeyboards(builder);
    if (shapes.some(({ inverts }) => inverts))
      builder.add({ kind: "highlight", ...whileLocal(format.LOCAL_PRESSED, 0) });
    if (shapes.length > MOST_SHAPES) {
      throw new InputError(
        `with its pop-ups and keyboards it takes ${shapes.length} shapes, and the most is ${MOST_SHAPES}`,
      );
    }
  });

  const picture = page.picture === undefined ? undefined : await file.picture(page.picture);
  const cover = picture?.opaque ? (Math.min(picture.height, height) << 16) | Math.min(picture.width, width) : 0;
  const frameTime = frameTimes.length && Math.max(SHORTEST_FRAME, frameTimes.reduce(greatestDivisor));
  const head = words([shapes.length, frameTime, toRgb565(page.background), addSteps(file, onShow), cover]);
  return { offset: file.add(Buffer.concat([head, ...shapes.map(encodeShape)])), count: shapes.length };
}

async function initialValues(file: ProjectFile): Promise<{ registers: number[][]; steps: Step[] }> {
  const { project } = file;
  const registers = new Map([
    [CODE_PAGE, project.codePage],
    [COUNTRY, project.country],
  ]);
  const steps: Step[] = [];
  for (const [name, { initial }] of Object.entries(project.variables)) {
    await blame(`variable ${JSON.stringify(name)}`, () => {
      const variable = Variable.named(project, name, ALL_KINDS);
      if (initial === undefined) return;
      const step = setting(file, Variable.named(project, name, VALUES), initial);
      if (variable.kind === REGISTER) registers.set(variable.address & 0xff, Number(initial));
      else steps.push(step);
    });
  }
  if (steps.length > format.MOST_ACTIONS)
    throw new InputError(`at most ${format.MOST_ACTIONS} variables can have an initial value`);
  return { registers: [...registers], steps };
}

function settingsOf({ width, height, settings }: Project): Assets["settings"] {
  const fillsGlass = Math.max(width, height) === GLASS.long && Math.min(width, height) === GLASS.short;
  const all = {
    protocol: "topway",
    screen: fillsGlass ? "native" : `${width}x${height}`,
    ...(height > width && { rotation: 90 }),
    ...settings,
  };
  return Object.fromEntries(Object.entries(all).map(([key, value]) => [key, parseSetting(key, value)]));
}

/** `read` gives the files that the project names. */
export async function compileProject(
  json: unknown,
  read: (name: string) => Uint8Array,
): Promise<{ bytes: Buffer; settings: Assets["settings"]; password?: string }> {
  const project = parseProject(json);
  const settings = await blame("settings", () => settingsOf(project));
  const ids = pageIds(project.pages);
  const offsets = new Array<number>(Math.max(...ids) + 1).fill(0);
  const file = new ProjectFile(project, read, format.HEADER_PAGES + 4 + 4 * offsets.length);
  const start = await blame("startPage", () => findPage(file, project.startPage ?? ids[0]).id);
  const { registers, steps } = await initialValues(file);

  let mostShapes = 0;
  for (const [index, id] of ids.entries()) {
    const { offset, count } = await compilePage(file, { ...project.pages[index], id });
    offsets[id] = offset;
    mostShapes = Math.max(mostShapes, count);
  }
  const registerList = file.addWords([registers.length, ...registers.flat()]);
  const header = [
    format.PROJECT_MAGIC,
    TOUCH_MODES[project.touchReport],
    start,
    mostShapes,
    registerList,
    addSteps(file, steps),
  ];
  words([...header, offsets.length, ...offsets]).copy(file.header);
  return { bytes: await file.finish(), settings, password: project.password };
}
