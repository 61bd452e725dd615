// The C that keeps the open page's shapes in step with the variables. Offsets are those of the open project.
import type { Source } from "../../../storage/source.js";

export const setInputs = native<(project: Source, variables: Source) => void>("xs_page_open_project");
export const setEncoding = native<(codePage: number, country: number) => void>("xs_page_set_encoding");
/** Makes room for the largest page, and forgets the host's colours. */
export const reserve = native<(shapes: number) => boolean>("xs_page_reserve");
export const openShapes =
  native<(shapes: number, count: number, background: number, cover: number) => void>("xs_page_open");
export const redrawAll = native<() => void>("xs_page_refresh");

/** A word of the project; 0 outside it. */
export const word = native<(offset: number) => number>("xs_page_word");
export const local = native<(index: number) => number>("xs_page_local");
export const setLocal = native<(index: number, value: number) => void>("xs_page_set_local");

/** Writes are drawn once their burst ends. One that finds the redraw at rest calls `wake`. */
export const noteWrite = native<(address: number, length: number) => void>("xs_page_note_write");
export const onWake = native<(wake: () => void) => void>("xs_page_on_wake");
export const countWrites = native<() => number>("xs_page_count_writes");
/** Events are drawn at once. Returns true if the redraw was at rest. */
export const noteEvent = native<() => boolean>("xs_page_note_event");
/** Does a slice of the redraw. Returns the milliseconds until the next, or -1 when all is drawn. */
export const work = native<() => number>("xs_page_work");
/** What is owed is still drawn, but no later change until `resume`. */
export const suspend = native<() => void>("xs_page_suspend");
export const resume = native<() => void>("xs_page_resume");
/** During a suspension, draws what is owed before it returns. */
export const finish = native<() => void>("xs_page_finish");
/** The actions of the trigger that ended the slice, or 0. */
export const takeDue = native<() => number>("xs_page_take_due");

/** The record of the topmost key there, or 0. */
export const keyAt = native<(x: number, y: number) => number>("xs_page_key_at");
export const hasTag = native<(shapes: number, count: number, tag: number) => boolean>("xs_page_has_tag");
/** False if too many shapes have colours of the host's already. */
export const setTaggedColor = native<(tag: number, background: boolean, color: number) => boolean>("xs_page_set_color");
