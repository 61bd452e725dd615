import { existsSync, readdirSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { type Board, NO_PIN } from "../drivers/boards/board.js";
import { withDefaults } from "../drivers/boards/defaults.js";
import { wiringMistakes } from "./board-wiring.js";
import { InputError } from "./input-error.js";
import { checked, readJsonFile } from "./text-file.js";

const DEFAULT_BOARD = "pico";

const SHIPPED = fileURLToPath(new URL("../drivers/boards", import.meta.url));
const MEGABYTE = 1 << 20;

const whole = (what: string): z.ZodInt =>
  z.int({ error: ({ input }) => (input === undefined ? "missing" : `must be ${what}`) });
const pin = whole("a GPIO number").min(0, "must be a GPIO number");
const optionalPin = whole("a GPIO number").min(NO_PIN, "must be a GPIO number").nullish();
const bus = whole("a bus number");
const hertz = (least: number, most: number): z.ZodInt => {
  const range = `must be from ${least} to ${most} hertz`;
  return whole("a whole number of hertz").min(least, range).max(most, range);
};
const section = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> =>
  z.strictObject(shape, { error: ({ input }) => (input === undefined ? "missing" : undefined) });
const flag = z.boolean().optional();

const orientation = { swapXY: flag, mirrorX: flag, mirrorY: flag };
const i2c = { bus, data: pin, clock: pin };

const panel = section({
  bus,
  clock: pin,
  out: pin,
  in: optionalPin,
  select: pin,
  dataCommand: pin,
  reset: optionalPin,
  // At 1 MHz a full-screen fill would outlast the watchdog.
  writeHertz: hertz(2_000_000, 80_000_000).optional(),
  readHertz: hertz(1_000_000, 20_000_000).optional(),
  deselectMicroseconds: z.int().min(0).max(10_000).optional(),
  inverted: flag,
  bgr: flag,
  mirrored: flag,
});

const touch = z.discriminatedUnion(
  "controller",
  [
    z.strictObject({
      controller: z.literal("xpt2046"),
      bus,
      clock: pin,
      out: pin,
      in: pin,
      select: pin,
      hertz: hertz(100_000, 2_500_000).optional(),
      interrupt: optionalPin,
      threshold: z.int().min(1).max(4095).optional(),
      referenceMillivolts: z.int().min(1000).max(5250).optional(),
      ...orientation,
    }),
    z.strictObject({
      controller: z.enum(["ft6336", "gt911"]),
      ...i2c,
      hertz: hertz(10_000, 400_000).optional(),
      reset: optionalPin,
      interrupt: optionalPin,
      ...orientation,
    }),
  ],
  { error: ({ code }) => (code === "invalid_union" ? "must be xpt2046, ft6336 or gt911" : undefined) },
);

const host = section({
  uart: section({ bus, receive: pin, transmit: pin, busy: optionalPin }),
  i2c: z.strictObject(i2c).optional(),
  spi: z.strictObject({ bus, clock: pin, receive: pin, transmit: pin, select: pin }).optional(),
  interrupt: optionalPin,
  penDown: optionalPin,
  i2cJumper: optionalPin,
  spiJumper: optionalPin,
});

const boardFile = z.strictObject({
  name: z.string().min(1).max(40).optional(),
  description: z.string().optional(),
  chip: z.enum(["rp2040", "esp32"], "must be rp2040 or esp32"),
  flashBytes: z.literal([2, 4, 8, 16].map((megabytes) => megabytes * MEGABYTE)).optional(),
  panel,
  backlight: optionalPin,
  touch: touch.optional(),
  host,
  switches: z.array(pin).max(4).optional(),
  buzzer: optionalPin,
  activeBuzzer: flag,
  pwm: optionalPin,
  outputs: z.array(pin).max(8).optional(),
});

export function boardNames(): string[] {
  return readdirSync(SHIPPED)
    .filter((file) => extname(file) === ".json")
    .map((file) => basename(file, ".json"))
    .sort();
}

/** Checks the contents of the board file `origin`, and fills in the defaults. */
export function parseBoard(contents: unknown, origin: string): Board {
  const file = checked(boardFile, contents, origin);
  const board = withDefaults({ name: basename(origin, extname(origin)), ...file });
  const mistakes = wiringMistakes(board);
  if (mistakes.length) throw new InputError(`${origin}: ${mistakes.join("; ")}`);
  return board;
}

/** Loads a shipped board by its name, or a user's by its path. */
export function loadBoard(nameOrPath = DEFAULT_BOARD): Board {
  const names = boardNames();
  const path = names.includes(nameOrPath) ? join(SHIPPED, `${nameOrPath}.json`) : nameOrPath;
  if (!existsSync(path) && !/[./\\]/.test(path)) {
    throw new InputError(`no board is called "${nameOrPath}": give a board file, or one of ${names.join(", ")}`);
  }
  return parseBoard(readJsonFile(path), path);
}
