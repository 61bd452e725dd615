// What the page and the server say to each other, as JSON. A patch of the glass is a binary message.

export interface LogEntry {
  seconds: number;
  kind: "command" | "reply" | "error" | "note";
  code?: string;
  text: string;
  detail?: string;
}

export interface SettingField {
  key: string;
  description: string;
  value: string;
  choices?: string[];
}

export interface State {
  board: string;
  switches: number;
  ports: string[];
  hosts: string[];
  protocol: string;
  baud: number;
  /** Of the user's display, even while an example is on show. */
  settings: SettingField[];
  examples: { name: string; summary: string; protocol: string }[];
  /** The example on show, in place of the user's display. */
  example?: string;
  playing: boolean;
  /** From 0 to 1. */
  backlight: number;
  /** `beeps` counts the sounds so far, since one may start and end between two updates. */
  buzzer: { sounding: boolean; hertz: number; beeps: number };
  commands: number;
  lostBytes: number;
}

export type ToPage =
  { type: "update"; state?: State; entries: LogEntry[]; missed: number } | { type: "outcome"; mistake?: string };

export type FromPage =
  | { type: "shown" } // the last update; the next one waits for this
  | { type: "touch"; x: number; y: number }
  | { type: "lift" }
  | { type: "switch"; number: number; down: boolean }
  | { type: "trace"; text: string }
  | { type: "stop" }
  | { type: "example"; name?: string }
  | { type: "settings"; values: Record<string, string> }
  | { type: "reboot" };

/** Before a patch's RGBA rows come four 16-bit numbers: the glass's width and height, the first row, and their count. */
export const PATCH_HEADER = 8;
