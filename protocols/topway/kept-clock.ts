// A module's clock has a battery. This one goes through the store instead, to outlast a restart that the host asks for.
import { TOPWAY_FILES } from "../../storage/names.js";
import { readByte } from "../../storage/source.js";
import { openFile, removeFile, saveFile } from "../../storage/store.js";
import type { Device } from "../../system/device.js";

const FILE = `${TOPWAY_FILES}clock`;

export function keepClock({ clock }: Device): void {
  clock.update();
  saveFile(FILE, Uint8Array.of(clock.year, clock.month, clock.day, clock.hour, clock.minute, clock.second));
}

/** The time is used only once: after a power cut it would be wrong by an unknown amount. */
export function recallClock({ clock }: Device): void {
  const file = openFile(FILE);
  if (file === undefined) return;
  const field = (index: number): number => readByte(file, index);
  try {
    clock.set(field(0), field(1), field(2), field(3), field(4), field(5));
  } finally {
    removeFile(FILE);
  }
}
