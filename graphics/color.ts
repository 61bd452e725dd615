/** RGB565. */
export type Color = number;

export const BLACK = 0x0000;
export const WHITE = 0xffff;

/** From channels of 0 to 255. */
export function rgb(red: number, green: number, blue: number): Color {
  return ((red & 0xf8) << 8) | ((green & 0xfc) << 3) | ((blue & 0xf8) >> 3);
}

/** From RRRGGGBB, stretched so that 0xFF is white. */
export const fromRgb332 = native<(byte: number) => Color>("xs_color_from_rgb332");
