import type { Canvas, Point } from "../../graphics/canvas.js";
import { BLACK, rgb, WHITE } from "../../graphics/color.js";
import { CALIBRATION } from "../../storage/names.js";
import { saveFile } from "../../storage/store.js";
import type { Scheduler } from "../../system/scheduler.js";
import { now, since } from "../../system/time.js";
import { LONG_SIDE, SHORT_SIDE } from "../panel/opcodes.js";
import type { Calibration } from "./calibration.js";
import { POLL_INTERVAL } from "./sensor.js";

const INSET = 40;
const ARM = 14;
/** Milliseconds for each cross. */
const TIME_LIMIT = 30_000;
/** How many pixels a touch may lie from where the five together put it. */
const TOLERANCE = 10;
/** The touches must spread over at least this many raw counts, or they were not aimed at the crosses. */
const LEAST_SPREAD = 40;

type Read = () => Point | undefined;

/** The calibration screen. Throws if the user walks away, or if the touches do not fit the crosses. */
export default function calibrate(controller: string, read: Read, canvas: Canvas, scheduler: Scheduler): Calibration {
  const right = SHORT_SIDE - 1 - INSET;
  const bottom = LONG_SIDE - 1 - INSET;
  const targets: Point[] = [
    { x: INSET, y: INSET },
    { x: right, y: INSET },
    { x: right, y: bottom },
    { x: INSET, y: bottom },
    { x: SHORT_SIDE / 2, y: LONG_SIDE / 2 },
  ];
  let touches: Point[];
  try {
    touches = targets.map((target) => {
      canvas.unscaled(() => drawCross(canvas, target));
      return awaitTap(read, scheduler);
    });
  } finally {
    canvas.unscaled(() => canvas.clear(BLACK));
  }
  const calibration = [...fit(touches, targets, "x"), ...fit(touches, targets, "y")];
  saveFile(CALIBRATION, [controller, ...calibration].join(" "));
  return calibration;
}

function drawCross(canvas: Canvas, target: Point): void {
  const { x, y } = canvas.locate(target.x, target.y, { x: 0, y: 0 });
  canvas.clear(BLACK);
  canvas.circle(x, y, ARM - 5, false, rgb(255, 160, 0));
  canvas.line(x - ARM, y, x + ARM, y, WHITE);
  canvas.line(x, y - ARM, x, y + ARM, WHITE);
}

/** The mean position of the next whole touch. A finger that is down already has to lift first. */
function awaitTap(read: Read, scheduler: Scheduler): Point {
  const start = now();
  const sum = { x: 0, y: 0 };
  let count = 0;
  let misses = 0;
  // A controller may hold an old report, which is read here and dropped.
  let fresh = !read();
  const timer = scheduler.timer(() => {
    const raw = read();
    misses = raw ? 0 : misses + 1;
    if (!raw) fresh = true;
    else if (fresh) {
      sum.x += raw.x;
      sum.y += raw.y;
      count++;
    }
  });
  const tapped = (): boolean => count > 0 && misses > 1;
  timer.every(POLL_INTERVAL);
  try {
    scheduler.waitUntil(() => tapped() || since(start) > TIME_LIMIT);
  } finally {
    timer.stop();
  }
  if (!tapped()) throw new Error("touch calibration timed out, and the old one stays");
  return { x: sum.x / count, y: sum.y / count };
}

/** The least-squares plane through one coordinate of the targets' middles. */
function fit(touches: Point[], targets: Point[], axis: "x" | "y"): number[] {
  const mean = (term: (touch: Point, wanted: number) => number): number =>
    touches.reduce((sum, touch, index) => sum + term(touch, targets[index][axis] + 0.5), 0) / touches.length;
  const meanX = mean(({ x }) => x);
  const meanY = mean(({ y }) => y);
  const xx = mean(({ x }) => (x - meanX) ** 2);
  const yy = mean(({ y }) => (y - meanY) ** 2);
  const xy = mean(({ x, y }) => (x - meanX) * (y - meanY));
  const xw = mean(({ x }, wanted) => (x - meanX) * wanted);
  const yw = mean(({ y }, wanted) => (y - meanY) * wanted);

  const determinant = xx * yy - xy * xy;
  const gainX = (xw * yy - yw * xy) / determinant;
  const gainY = (yw * xx - xw * xy) / determinant;
  const offset = mean((_, wanted) => wanted) - gainX * meanX - gainY * meanY;
  const near = ({ x, y }: Point, index: number): boolean =>
    Math.abs(gainX * x + gainY * y + offset - targets[index][axis]) <= TOLERANCE;
  if (determinant < LEAST_SPREAD ** 4 || !touches.every(near)) {
    throw new Error("the touches do not fit the crosses, so the old calibration stays");
  }
  return [gainX, gainY, offset];
}
