import type { Color } from "./color.js";

/**
 * Recolours every pixel that joins (x, y) through pixels of its colour, sideways or up and down, within the clip window.
 * Throws if the panel cannot be read.
 */
export const floodFill = native<(x: number, y: number, color: Color) => void>("xs_flood_fill");
