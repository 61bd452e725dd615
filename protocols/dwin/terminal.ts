import type { Canvas } from "../../graphics/canvas.js";
import { drawPicture } from "../../graphics/picture.js";
import { FONTS, PICTURES } from "../../storage/names.js";
import type { Source } from "../../storage/source.js";
import { type File, openFile } from "../../storage/store.js";
import type { Device } from "../../system/device.js";
import { type Declare, declare } from "../decoder/command.js";
import { closeFrame, openFrame, replyNumber } from "../decoder/reply.js";
import type ClockFace from "./clock-face.js";
import type CommandGroup from "./command-group.js";
import type Cursor from "./cursor.js";
import { Lighting } from "./lighting.js";
import type showNumbers from "./numbers.js";
import { openRam } from "./ram-space.js";

export const command: Declare<Terminal> = declare;

/** What a command that changes stored data starts with, so that noise cannot. */
export const KEY = "55 AA 5A A5";
export const OK = 0x4f4b;

// The bits of the working mode, Para1.
export const NO_RELEASE_REPORTS = 0x80;
export const NO_REPEATS = 0x40;
export const NAVIGATES = 0x20;
export const TOUCH_LIGHTS = 0x10;
export const SILENT = 0x08;
export const TURNED = 0x04;
export const BEEPS_ON_BUTTONS_ONLY = 0x02;
export const PRESS_CODES = 0x01;

// The configuration files, which are stored as libraries.
export const REPORT_FILE = 0x1a;
export const KEY_FILE = 0x1b;
export const GROUP_FILE = 0x1c;
export const ICON_FILE = 0x1d;
export const TOUCH_FILE = 0x1e;

/** Everything that DWIN's commands share. The palette is the canvas's own pair of colours. */
export class Terminal {
  readonly canvas: Canvas;
  readonly lighting: Lighting;
  /** The 40 K words, addressed in bytes. */
  readonly ram: Source;
  /** Whether the `dwin.dialect` setting says that the host uses STONE's library. */
  readonly stone: boolean;
  mode: number;
  spacingX = 0;
  spacingY = 0;
  /** Corners are inclusive. */
  textBox?: { left: number; top: number; right: number; bottom: number };
  /** The last picture shown. */
  picture = 0;
  /** Whether it is still behind what was drawn since. */
  pictureShown = false;
  /** Whether calibration has the screen, so that timers must not draw. */
  held = false;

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

export function pictureFile(id: number): File {
  const file = openFile(PICTURES, id);
  if (file === undefined) throw new Error(`there is no picture ${id}`);
  return file;
}

export function configurationFile(id: number): File {
  const file = openFile(FONTS, id);
  if (file === undefined) throw new Error(`there is no configuration file 0x${id.toString(16).toUpperCase()}`);
  return file;
}

/** Returns the length of a command's list, which may not be empty. */
export function listed(length: number): number {
  if (!length) throw new RangeError("malformed command: its list is empty");
  return length;
}

/** Sends a frame that holds one number. */
export function answer(code: number, value: number, size: 1 | 2 | 4): void {
  openFrame(code, size);
  replyNumber(value, size);
  closeFrame();
}
