import { MONO } from "../../graphics/canvas.js";
import { rgb, WHITE, type Color } from "../../graphics/color.js";
import { drawText, measureText, setTextColors, TRANSPARENT } from "../../graphics/text/text.js";
import { readByte, resource, SCRATCH, stage } from "../../storage/source.js";
import { fileSize, openFile, type File } from "../../storage/store.js";
import type { Pen } from "./pen.js";

const BITMAP_WIDTH = 128;
const BITMAP_HEIGHT = 64;
const BITMAP_BYTES = (BITMAP_WIDTH * BITMAP_HEIGHT) / 8;
const ESC = 0x1b;

const TITLE_FONT = 120;
const FOOTER_FONT = 10;
const FOOTER_GREY = 144;

function centred(pen: Pen, font: number, y: number, color: Color, words: string): void {
  pen.setFont(resource(`digole-${font}.font`));
  const length = stage(words);
  pen.moveTo((pen.canvas.width - measureText(SCRATCH, 0, length)) >> 1, y);
  setTextColors(color, 0, TRANSPARENT);
  drawText(SCRATCH, 0, length);
}

function showOurs(pen: Pen): void {
  const { canvas } = pen;
  const middle = canvas.height >> 1;
  centred(pen, TITLE_FONT, middle, WHITE, "Polypanel");
  [rgb(255, 96, 80), rgb(255, 200, 64), rgb(64, 208, 128), rgb(72, 152, 255)].forEach((color, index) => {
    canvas.fill((canvas.width >> 1) - 58 + index * 30, middle + 12, 26, 3, color);
  });
}

/** A monochrome module's memory: bands of eight rows, with a byte for each column and its top bit on top. */
function showBitmap({ canvas }: Pen, file: File): void {
  canvas.turn(1);
  for (let index = 0; index < BITMAP_BYTES; index++) {
    const [band, column] = [(index / BITMAP_WIDTH) | 0, index % BITMAP_WIDTH];
    if (readByte(file, index)) canvas.image(8 * band, canvas.height - 1 - column, 8, 1, MONO, file, index);
  }
}

const isCapital = (byte: number): boolean => byte >= 0x41 && byte <= 0x5a;

/** Nothing says which of the three forms was uploaded, so the bytes have to. */
function showStored(pen: Pen, file: File): void {
  const size = fileSize(file);
  const [first, second] = [readByte(file, 0), readByte(file, 1)];
  // Newer libraries append an FF to whatever they upload.
  const fills = (length: number): boolean => size === length || size === length + 1;
  // The older set's length is low byte first before V2.9.
  const hasLength = fills(2 + 256 * first + second) || fills(2 + 256 * second + first);
  const startsWithCommand = first === ESC || (isCapital(first) && isCapital(second));
  if (fills(BITMAP_BYTES) && !hasLength && !startsWithCommand) showBitmap(pen, file);
  else pen.device.decoder.runStored(file, hasLength ? 2 : 0, size, hasLength);
}

function describeLink({ device: { link } }: Pen): string {
  if (link.kind === "i2c") return `I2C address 0x${link.parameter.toString(16)}`;
  return link.kind === "spi" ? `SPI mode ${link.parameter}` : `UART ${link.parameter} baud`;
}

/**
 * Draws the named file, or our own screen while none is stored, and the line about the link. Whatever a stored screen
 * sets, the host finds the pen as new.
 */
export default function startScreen(pen: Pen, picture: string | undefined, configuration: boolean): void {
  const file = picture ? openFile(picture) : undefined;
  try {
    pen.powerOnState();
    if (file) showStored(pen, file);
    else if (picture) showOurs(pen);
  } finally {
    pen.powerOnState();
  }
  if (!configuration) return;
  centred(pen, FOOTER_FONT, pen.canvas.height - 4, rgb(FOOTER_GREY, FOOTER_GREY, FOOTER_GREY), describeLink(pen));
  pen.powerOnState();
}
