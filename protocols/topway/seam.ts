// What the commands and the pages know of each other.

import type { Source } from "../../storage/source.js";
import type { Device, TouchPhase } from "../../system/device.js";

/** The VPs. Every change goes through here, and `Pages.changed` hears of it, whoever made it. */
export interface Variables {
  /** Read in place, with the VP's address as the offset. Numbers are big-endian. */
  readonly source: Source;
  /** An N16 or N32, signed; the low half of an N64; or a system register (0xFFFFxx). */
  get(address: number): number;
  /** The same kinds. An N64 is sign-extended. */
  set(address: number, value: number): void;
  /** Up to 127 bytes; the rest of the string's 128 become zero. */
  setString(address: number, source: Source, offset: number, length: number): void;
  /** Any bytes, unchecked but for the memory's bounds. */
  write(address: number, source: Source, offset: number, length: number): void;
}

/** What pages may ask of the protocol. */
export interface PageHost {
  readonly device: Device;
  readonly variables: Variables;
  /** From 0xE7 or the registers, numbered as `setEncoding` takes them. */
  readonly codePage: number;
  readonly country: number;
  /** The touch sound, if it is enabled. */
  click(): void;
  /** 0x79 or 0x78, if the touch mode allows. */
  reportKey(page: number, key: number, pressed: boolean): void;
  /** 0x77 with the VP's present value, if the touch mode allows. */
  reportVariable(address: number): void;
}

/** What a project sets at start-up, besides the stored settings. Whatever is absent keeps its default. */
export interface ProjectOptions {
  /** As the touch byte of 0xE0. */
  touchMode?: number;
  /** Values for system registers, by the low byte of their address: buzzer, backlight, screen saver, code page. */
  registers?: [register: number, value: number][];
}

export interface Pages {
  /** The page that is showing, or on its way. */
  readonly current: number;
  /** Loads the project in this folder of the store and starts its first page. Undefined, and blank, if there is none. */
  open(folder: string): ProjectOptions | undefined;
  /** Throws if the project has no such page. Draws later, as does all but `finish`. */
  show(page: number): void;
  /** Called for every write, so it must be cheap and allocate nothing. */
  changed(address: number, length: number): void;
  /** Draws the whole page again: something else used the screen, or the code page changed. */
  refresh(): void;
  /** What has changed before a suspension is still drawn. What changes during it is not, and no key responds. */
  suspend(suspended: boolean): void;
  /** During a suspension, draws what is left before it returns. */
  finish(): void;
  /** `kind` is 0 for strings and 1 for numbers. A background may be -1, for transparent. Throws if there is none such. */
  setColor(kind: number, page: number, id: number, background: boolean, color: number): void;
  touch(phase: TouchPhase, x: number, y: number): void;
}
