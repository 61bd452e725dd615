import type { Canvas, Point } from "../../graphics/canvas.js";
import { BLACK, rgb, WHITE } from "../../graphics/color.js";
import { BUILT_IN, LATIN_1, loadBuiltInFonts, selectScaledFont, setEncoding } from "../../graphics/text/font.js";
import {
  drawText,
  moveTextTo,
  setTextColors,
  setTextLayout,
  setTextTurn,
  TRANSPARENT,
} from "../../graphics/text/text.js";
import { SCRATCH, stage } from "../../storage/source.js";

const [CELL_WIDTH, CELL_HEIGHT] = [12, 24];
const INSET = 30;
const ARM = 12;
const BARS_INSET = 64;
const GREYS = 32;

function label(text: string, centerX: number, centerY: number, color: number): void {
  setTextColors(color, BLACK, TRANSPARENT);
  moveTextTo(centerX - (text.length * CELL_WIDTH) / 2, centerY - CELL_HEIGHT / 2);
  drawText(SCRATCH, 0, stage(text));
}

/** Every colour and side says what it should be. Returns where the crosses are. */
export default function drawTestCard(canvas: Canvas): Point[] {
  const { width, height } = canvas;
  const [right, bottom] = [width - 1, height - 1];
  loadBuiltInFonts();
  selectScaledFont(BUILT_IN, 0, CELL_WIDTH, CELL_HEIGHT);
  setEncoding(LATIN_1, 0);
  setTextLayout(0, 0, 0);
  setTextTurn(0, 0, 0);
  canvas.clear(BLACK);
  canvas.frame(0, 0, right, bottom, WHITE);
  label("TOP LEFT", BARS_INSET + 4 * CELL_WIDTH, INSET, WHITE);
  label("BOTTOM RIGHT", width - BARS_INSET - 6 * CELL_WIDTH, bottom - INSET, WHITE);

  const span = width - 2 * BARS_INSET;
  const barHeight = height / 2 - BARS_INSET - 2 * ARM;
  const bars = { RED: rgb(255, 0, 0), GREEN: rgb(0, 255, 0), BLUE: rgb(0, 0, 255) };
  Object.entries(bars).forEach(([name, color], index) => {
    const left = BARS_INSET + (index * span) / 3;
    canvas.fill(left, BARS_INSET, Math.ceil(span / 3), barHeight, color);
    label(name, left + span / 6, BARS_INSET + barHeight / 2, name === "GREEN" ? BLACK : WHITE);
  });

  const rampTop = height - BARS_INSET - barHeight;
  for (let step = 0; step < GREYS; step++) {
    const level = (step * 255) / (GREYS - 1);
    canvas.fill(BARS_INSET + (step * span) / GREYS, rampTop, span / GREYS, barHeight, rgb(level, level, level));
  }
  label("DARK", BARS_INSET + 3 * CELL_WIDTH, rampTop + barHeight / 2, WHITE);
  label("LIGHT", width - BARS_INSET - 3 * CELL_WIDTH, rampTop + barHeight / 2, BLACK);

  const crosses = [
    { x: INSET, y: INSET },
    { x: right - INSET, y: INSET },
    { x: width / 2, y: height / 2 },
    { x: INSET, y: bottom - INSET },
    { x: right - INSET, y: bottom - INSET },
  ];
  for (const { x, y } of crosses) {
    canvas.line(x - ARM, y, x + ARM, y, WHITE);
    canvas.line(x, y - ARM, x, y + ARM, WHITE);
  }
  return crosses;
}
