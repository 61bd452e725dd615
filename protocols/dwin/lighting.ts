import { DWIN_FILES } from "../../storage/names.js";
import { readByte } from "../../storage/source.js";
import { openFile, saveFile } from "../../storage/store.js";
import type { Device } from "../../system/device.js";
import type { Timer } from "../../system/scheduler.js";

export const BRIGHTEST = 0x3f;
const TIMING_FILE = DWIN_FILES + "backlight";
const HALF_SECOND = 500;

/** The backlight, which can dim when the panel has been left alone. */
export class Lighting {
  readonly #device: Device;
  readonly #timer: Timer;
  #awake = BRIGHTEST;
  #idle = BRIGHTEST;
  #halfSeconds = 0;
  #automatic = false;
  #dimmed = false;

  constructor(device: Device) {
    this.#device = device;
    this.#timer = device.scheduler.timer(() => {
      this.#dimmed = this.#idle < this.#awake;
      device.backlight.set(this.#idle, BRIGHTEST);
    });
    const file = openFile(TIMING_FILE);
    if (file === undefined) return;
    this.#awake = readByte(file, 0);
    this.#idle = readByte(file, 1);
    this.#halfSeconds = readByte(file, 2);
  }

  /** As the host commands. */
  set(level: number): void {
    this.#dimmed = level === 0;
    this.#device.backlight.set(level, BRIGHTEST);
  }

  setTiming(awake: number, idle: number, halfSeconds: number): void {
    if (awake !== this.#awake || idle !== this.#idle || halfSeconds !== this.#halfSeconds) {
      saveFile(TIMING_FILE, Uint8Array.of(awake, idle, halfSeconds));
    }
    this.#awake = awake;
    this.#idle = idle;
    this.#halfSeconds = halfSeconds;
    this.wake();
  }

  automate(automatic: boolean): void {
    if (automatic === this.#automatic) return;
    this.#automatic = automatic;
    this.#brighten();
  }

  /** For each touch or key. True if it only woke the light, and is to have no other effect. */
  wake(): boolean {
    if (!this.#automatic) return false;
    const wasDimmed = this.#dimmed;
    this.#brighten();
    return wasDimmed;
  }

  #brighten(): void {
    this.#dimmed = false;
    this.#device.backlight.set(this.#awake, BRIGHTEST);
    if (this.#automatic && this.#halfSeconds) this.#timer.after(this.#halfSeconds * HALF_SECOND);
    else this.#timer.stop();
  }
}
