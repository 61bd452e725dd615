// The icon layer over the background, with no frame buffer; layer_list.h has the idea.
import { CLEVER_FILES } from "../../storage/names.js";
import type { Source } from "../../storage/source.js";
import { abandonFile, append, beginFile, commitFile, removeFile } from "../../storage/store.js";
import { messageOf, report } from "../../system/diagnostics.js";

/**
 * `options` is the protocol's RR byte, and colours are 0xRRGGBB. These throw for undefined options, and for positions
 * of more than 12 bits.
 */
type Draw<Rest extends unknown[]> = (options: number, x: number, y: number, ...rest: Rest) => void;
type Geometry = Draw<[endX: number, endY: number, size: number, color: number]>;

/** Pixels come in floods, so this is a whole handler, with no script in between. */
export const drawPixel =
  native<(context: unknown, options: number, x: number, y: number, color: number) => void>("xs_layers_pixel");
export const drawLine = native<Geometry>("xs_layers_line");
export const drawSquare = native<Geometry>("xs_layers_square");
export const drawGraphic = native<Draw<[picture: Source, opaque: boolean]>>("xs_layers_picture");
/** The text is in PAYLOAD. A background of -1 is transparent, and a height of 0 the font's own. */
export const drawString =
  native<Draw<[font: Source, height: number, color: number, background: number, length: number]>>("xs_layers_text");
export const erase =
  native<(x: number, y: number, endX: number, endY: number, backgroundToo: boolean) => void>("xs_layers_erase");
export const repaint = native<() => void>("xs_layers_repaint");

const ICONS = 0;
const BACKGROUND = 1;
type Layer = typeof ICONS | typeof BACKGROUND;

const open = native<(whenFull: () => void) => void>("xs_layers_open");
const sift = native<(layer: Layer) => void>("xs_layers_sift");
const bytesOf = native<(layer: Layer) => number>("xs_layers_bytes");
/** Unless it is to be baked `whole`, a layer keeps its wallpaper and its soft icons. */
const beginBaking = native<(layer: Layer, whole: boolean) => void>("xs_layers_begin_baking");
/** Returns the length of the next encoded row, or 0 after the last. */
const bakeRow = native<(buffer: Uint8Array) => number>("xs_layers_bake_row");
const adoptBaked = native<(file: Source) => void>("xs_layers_adopt_baked");
const forgetOlderHalf = native<(layer: Layer) => void>("xs_layers_forget_older_half");

/** Three quarters of the list. Any fuller, and it would soon need sifting again. */
const COMFORTABLE_BYTES = 18_432;
const ROW_BUFFER_BYTES = 2_404;

const fileOf = (layer: Layer): string => CLEVER_FILES + (layer === ICONS ? "icons" : "background");
const crowded = (): boolean => bytesOf(ICONS) + bytesOf(BACKGROUND) > COMFORTABLE_BYTES;
const fullerLayer = (): Layer => (bytesOf(ICONS) > bytesOf(BACKGROUND) ? ICONS : BACKGROUND);

export function openLayers(): void {
  open(makeRoom);
  try {
    removeFile(fileOf(ICONS));
    removeFile(fileOf(BACKGROUND));
  } catch (error) {
    report(messageOf(error));
  }
}

/** Drops what can no longer be seen. Only if that is not enough does anything go to flash. */
function makeRoom(): void {
  const fuller = fullerLayer();
  sift(fuller);
  if (crowded()) sift(fuller === ICONS ? BACKGROUND : ICONS);
  if (crowded()) bake(fullerLayer(), false);
  if (crowded()) bake(fullerLayer(), true);
}

function bake(layer: Layer, whole: boolean): void {
  const row = new Uint8Array(ROW_BUFFER_BYTES);
  let draft;
  try {
    draft = beginFile(fileOf(layer));
    beginBaking(layer, whole);
    for (let length = bakeRow(row); length; length = bakeRow(row)) append(draft, row.subarray(0, length));
    commitFile(draft);
    adoptBaked(draft);
  } catch (error) {
    forgetOlderHalf(layer);
    report(`the layers are full, so their oldest drawing will not come back after erasing: ${messageOf(error)}`);
    if (draft) abandonFile(draft);
  }
}
