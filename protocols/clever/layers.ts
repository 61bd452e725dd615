// The icon layer over the background, with no frame buffer; layer_list.h has the idea.
import type { Source } from "../../storage/source.js";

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
