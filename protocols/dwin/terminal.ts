import type { Canvas } from "../../graphics/canvas.js";
import { drawPicture } from "../../graphics/picture.js";
import { PICTURES } from "../../storage/names.js";
import type { Source } from "../../storage/source.js";
import { type File, openFile } from "../../storage/store.js";
import type { Device } from "../../system/device.js";
import type ClockFace from "./clock-face.js";
import type CommandGroup from "./command-group.js";
import type Cursor from "./cursor.js";
import { pictureFile } from "./files.js";
import { Lighting } from "./lighting.js";
import type showNumbers from "./numbers.js";
import { openRam } from "./ram-space.js";
import { TOUCH_LIGHTS, TURNED } from "./working-mode.js";

/** Corners are inclusive. */
export interface TextBox {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Everything that DWIN's commands share. The palette is the canvas's own pair of colours. */
export class Terminal {
  readonly canvas: Canvas;
  readonly lighting: Lighting;
  /** The 40 K words, addressed in bytes. */
  readonly ram: Source;
  /** Whether the `dwin.dialect` setting says that the host uses STONE's library. */
  readonly stone: boolean;
  /** The bits of working-mode.ts. */
  mode: number;
  spacingX = 0;
  spacingY = 0;
  textBox?: TextBox;
  /** The last picture shown. */
  picture = 0;
  /** Whether it is still behind what was drawn since. */
  pictureShown = false;
  /** Timers run during calibration, and must not draw. */
  calibrating = false;

  // Loaded when first used.
  cursor?: Cursor;
  clockFace?: ClockFace;
  group?: CommandGroup;
  showNumbers?: typeof showNumbers;

  constructor(readonly device: Device) {
    this.canvas = device.canvas;
    this.ram = openRam(device);
    this.stone = device.settings.get("dwin.dialect") === "stone";
    this.mode = device.settings.get("dwin.mode");
    this.lighting = new Lighting(device);
  }

  /** The picture that is behind everything, if any. */
  get backdrop(): File | undefined {
    return this.pictureShown ? openFile(PICTURES, this.picture) : undefined;
  }

  applyMode(mode: number): void {
    this.mode = mode;
    this.cursor?.lift();
    this.canvas.turn(mode & TURNED ? 1 : 0);
    this.lighting.automate((mode & TOUCH_LIGHTS) !== 0);
  }

  showPicture(id: number): void {
    if (!drawPicture(pictureFile(id), 0, 0, 0)) throw new Error(`picture ${id} is damaged`);
    this.picture = id;
    this.pictureShown = true;
  }
}
