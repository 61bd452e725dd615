// Keeps room in the layers' list. That can take seconds in all, so each command does a share before it is answered.
import { CLEVER_FILES } from "../../storage/names.js";
import type { Source } from "../../storage/source.js";
import { abandonFile, append, beginFile, commitFile, removeFile } from "../../storage/store.js";
import { mayContinue, messageOf, report } from "../../system/diagnostics.js";

const ICONS = 0;
const BACKGROUND = 1;
type Layer = typeof ICONS | typeof BACKGROUND;

const open = native<(makeRoom: () => void) => void>("xs_layers_open");
/** `makeRoom` is called after each command that leaves fewer spare bytes than this. */
const setReserve = native<(bytes: number) => void>("xs_layers_set_reserve");
const spareBytes = native<() => number>("xs_layers_spare_bytes");
const bytesOf = native<(layer: Layer) => number>("xs_layers_bytes");

const beginSifting = native<(layer: Layer) => void>("xs_layers_begin_sifting");
/** Unless it is to be baked `whole`, a layer keeps its wallpaper and its soft icons. */
const beginBaking = native<(layer: Layer, whole: boolean) => void>("xs_layers_begin_baking");
// These two return false after the last strip. One that the command had no time for comes again.
const siftStrip = native<() => boolean>("xs_layers_sift_strip");
const bakeStrip = native<() => boolean>("xs_layers_bake_strip");
/** Returns the length of the strip's next encoded row, or 0 after the last. */
const bakeRow = native<(buffer: Uint8Array) => number>("xs_layers_bake_row");
const adoptBaked = native<(file: Source) => void>("xs_layers_adopt_baked");
const forgetOlderHalf = native<(layer: Layer) => void>("xs_layers_forget_older_half");

/** Two thirds of the list. Any fuller, and it would soon need sifting again. */
const COMFORTABLE_BYTES = 18_432;
/** A command pays with one strip of the chores for this many bytes that it adds to the list. */
const BYTES_PER_STRIP = 12;
/** Enough for four passes over the screen's 54 strips, and two long texts. */
const FULL_RESERVE = 4 * 54 * BYTES_PER_STRIP + 560;
const ROW_BUFFER_BYTES = 2_404;

/** Yields after each strip. */
type Chores = Generator<void, void>;

const fileOf = (layer: Layer): string => CLEVER_FILES + (layer === ICONS ? "icons" : "background");
const crowded = (): boolean => bytesOf(ICONS) + bytesOf(BACKGROUND) > COMFORTABLE_BYTES;
const fullerLayer = (): Layer => (bytesOf(ICONS) > bytesOf(BACKGROUND) ? ICONS : BACKGROUND);

function* sift(layer: Layer): Chores {
  beginSifting(layer);
  while (siftStrip()) yield;
}

function* bake(layer: Layer, whole: boolean): Chores {
  const row = new Uint8Array(ROW_BUFFER_BYTES);
  const draft = beginFile(fileOf(layer));
  try {
    beginBaking(layer, whole);
    while (bakeStrip()) {
      for (let length = bakeRow(row); length; length = bakeRow(row)) append(draft, row.subarray(0, length));
      yield;
    }
    commitFile(draft);
    adoptBaked(draft);
  } finally {
    abandonFile(draft);
  }
}

/** Drops what can no longer be seen. Only if that is not enough does anything go to flash. */
function* allChores(): Chores {
  const fuller = fullerLayer();
  yield* sift(fuller);
  if (crowded()) yield* sift(fuller === ICONS ? BACKGROUND : ICONS);
  if (crowded()) yield* bake(fullerLayer(), false);
  if (crowded()) yield* bake(fullerLayer(), true);
}

export function openLayers(): void {
  let chores = allChores();
  let reserve = FULL_RESERVE;

  function startOver(): void {
    chores.return();
    chores = allChores();
    reserve = FULL_RESERVE;
  }

  open(() => {
    try {
      while (spareBytes() < reserve && mayContinue()) {
        if (chores.next().done) startOver();
        else reserve = Math.max(reserve - BYTES_PER_STRIP, 0);
      }
      if (spareBytes() < 0) throw new Error("they take too long to draw");
    } catch (error) {
      startOver();
      forgetOlderHalf(fullerLayer());
      report(`the layers are full, so their oldest drawing will not come back after erasing: ${messageOf(error)}`);
    }
    setReserve(reserve);
  });
  setReserve(reserve);

  try {
    removeFile(fileOf(ICONS));
    removeFile(fileOf(BACKGROUND));
  } catch (error) {
    report(messageOf(error));
  }
}
