// Keeps room in the layers' list. That can take seconds in all, so each command does a share before it is answered.
import { TEMPORARY } from "../../storage/names.js";
import type { Source } from "../../storage/source.js";
import { abandonFile, append, beginFile, commitFile } from "../../storage/store.js";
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
const abandonChore = native<() => void>("xs_layers_abandon_chore");
const forgetOlderHalf = native<(layer: Layer) => void>("xs_layers_forget_older_half");

/** A third of the list. With less to spare, it would soon need sifting again. */
const COMFORTABLE_SPARE_BYTES = 8_656;
/** A command pays with one strip of the chores for this many bytes that it adds to the list. */
const BYTES_PER_STRIP = 12;
const MOST_STRIPS = 4 * 54; // four passes over the screen
/** For commands that have no time to pay. */
const SLACK_BYTES = 560;
const FULL_RESERVE = MOST_STRIPS * BYTES_PER_STRIP + SLACK_BYTES;
const AFTER_EVERY_COMMAND = 1 << 20;
/** What `bakeRow` demands: a row of pixels, and its longest encoding. */
const ROW_BUFFER_BYTES = 2_404;

/** Yields after each strip. */
type Chores = Generator<void, void>;

const fileOf = (layer: Layer): string => TEMPORARY + (layer === ICONS ? "icons" : "background");
const crowded = (): boolean => spareBytes() < COMFORTABLE_SPARE_BYTES;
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
  let chores: Chores | undefined;
  let reserve = FULL_RESERVE;

  function endChores(): void {
    chores?.return();
    chores = undefined;
    abandonChore();
    reserve = FULL_RESERVE;
  }

  function payShare(): void {
    do {
      if (!mayContinue()) return;
      chores ??= allChores();
      if (chores.next().done) endChores();
      else reserve -= BYTES_PER_STRIP;
    } while (spareBytes() < Math.max(reserve, 0));
  }

  open(() => {
    try {
      // An erasure may have done the chores' work for them.
      if (crowded()) payShare();
      else endChores();
      if (spareBytes() < 0) throw new Error("they take too long to draw");
    } catch (error) {
      endChores();
      forgetOlderHalf(fullerLayer());
      report(`the layers are full, so their oldest drawing will not come back after erasing: ${messageOf(error)}`);
    }
    setReserve(chores ? AFTER_EVERY_COMMAND : FULL_RESERVE);
  });
  setReserve(FULL_RESERVE);
}
