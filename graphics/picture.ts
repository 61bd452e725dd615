import type { Source } from "../storage/source.js";
import type { Color } from "./color.js";

/** A picture is given as its source, and the offset where it starts. */
type OnPicture<Rest extends unknown[], Result> = (source: Source, offset: number, ...rest: Rest) => Result;

export const NO_KEY = -1;

/** 0 if no picture starts there. */
export const pictureWidth = native<OnPicture<[], number>>("xs_picture_width");
export const pictureHeight = native<OnPicture<[], number>>("xs_picture_height");
/** Whether it hides everything under it. */
export const pictureIsOpaque = native<OnPicture<[], boolean>>("xs_picture_is_opaque");

/** Only what can be seen is decoded. False if no picture starts there. */
export const drawPicture = native<OnPicture<[x: number, y: number], boolean>>("xs_picture_draw");

/** Draws a rectangle of the picture with its corner at (x, y), leaving out pixels of the colour `key`. */
export const drawPicturePart =
  native<
    OnPicture<[left: number, top: number, width: number, height: number, x: number, y: number, key: Color], boolean>
  >("xs_picture_draw_part");

/** NO_KEY outside the picture. */
export const pictureColor = native<OnPicture<[x: number, y: number], Color>>("xs_picture_color");

/** The low 16 bits of the sum of all pixels, or -1 if no picture starts there. */
export const pictureChecksum = native<OnPicture<[], number>>("xs_picture_checksum");
