import { type Board, type CapacitiveWiring, type HostWiring, NO_PIN, type ResistiveWiring } from "./board.js";

type Given<Whole> = { [Key in keyof Whole]?: Whole[Key] | null };

/** A board file as people write it: whatever has a default may be absent or null. */
export interface BoardFile extends Given<Omit<Board, "panel" | "touch" | "host">> {
  panel: Given<Board["panel"]>;
  touch?: Given<ResistiveWiring> | Given<CapacitiveWiring>;
  host: Given<Omit<HostWiring, "uart">> & { uart: Given<HostWiring["uart"]> };
}

const MEGABYTE = 1 << 20;

const BOARD = {
  name: "custom",
  description: "",
  backlight: NO_PIN,
  switches: [],
  buzzer: NO_PIN,
  activeBuzzer: false,
  pwm: NO_PIN,
  outputs: [],
};
const PANEL = {
  in: NO_PIN,
  reset: NO_PIN,
  writeHertz: 15_000_000,
  readHertz: 6_250_000,
  deselectMicroseconds: 0,
  inverted: false,
  bgr: true,
  mirrored: true,
};
const TOUCH = { interrupt: NO_PIN, swapXY: false, mirrorX: false, mirrorY: false };
const RESISTIVE = { ...TOUCH, hertz: 2_000_000, threshold: 400, referenceMillivolts: 2500 };
const CAPACITIVE = { ...TOUCH, hertz: 400_000, reset: NO_PIN };
const HOST = { interrupt: NO_PIN, penDown: NO_PIN, i2cJumper: NO_PIN, spiJumper: NO_PIN };

function over(defaults: object, given: object): object {
  return { ...defaults, ...Object.fromEntries(Object.entries(given).filter(([, value]) => (value ?? null) !== null)) };
}

/** Fills in what a board file leaves out. The tools and the Moddable SDK's linker both run this. */
export function withDefaults(file: BoardFile): Board {
  const { panel, touch, host } = file;
  return {
    ...over({ ...BOARD, flashBytes: (file.chip === "esp32" ? 4 : 2) * MEGABYTE }, file),
    panel: over(PANEL, panel),
    host: { ...over(HOST, host), uart: over({ busy: NO_PIN }, host.uart) },
    ...(touch && { touch: over(touch.controller === "xpt2046" ? RESISTIVE : CAPACITIVE, touch) }),
  } as Board;
}
