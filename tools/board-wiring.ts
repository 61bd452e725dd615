import { isDeepStrictEqual } from "node:util";
import { type Board, NO_PIN, type Pin } from "../drivers/boards/board.js";

type BusKind = "SPI" | "I2C" | "UART";

/** One job that a board file gives a pin. */
interface Use {
  /** Its place in the file, such as `panel.clock`. */
  name: string;
  pin: Pin;
  drives: boolean;
  /** For a pin of a bus: the signal, named as in the RP2040's function table. */
  signal?: { kind: BusKind; bus: number; role: string };
  pwm?: boolean;
  pullUp?: boolean;
}

interface Chip {
  buses: Record<BusKind, number[]>;
  /** Why the pin cannot do the job, if it cannot. */
  objection(use: Use): string | undefined;
  /** Pins with the same timer have the same PWM frequency. */
  pwmTimer(pin: Pin): number;
}

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

// RP2040 datasheet, section 1.4.3: the functions repeat along the pins.
const RP2040_FUNCTIONS: Record<BusKind, { bus(pin: Pin): number; roles: string[] }> = {
  SPI: { bus: (pin) => (pin >> 3) & 1, roles: ["RX", "CSn", "SCK", "TX"] },
  I2C: { bus: (pin) => (pin >> 1) & 1, roles: ["SDA", "SCL"] },
  UART: { bus: (pin) => ((pin + 4) >> 3) & 1, roles: ["TX", "RX", "CTS", "RTS"] },
};

const RP2040_PINS = 30;

const rp2040: Chip = {
  buses: { SPI: [0, 1], I2C: [0, 1], UART: [0, 1] },
  objection({ pin, signal }) {
    if (pin >= RP2040_PINS) return "does not exist on an RP2040";
    if (!signal) return;
    const { bus, roles } = RP2040_FUNCTIONS[signal.kind];
    const able = range(RP2040_PINS).filter(
      (each) => bus(each) === signal.bus && roles[each % roles.length] === signal.role,
    );
    if (!able.includes(pin)) return `cannot be ${signal.kind}${signal.bus} ${signal.role} (use ${able.join(", ")})`;
  },
  pwmTimer: (pin) => (pin >> 1) & 7,
};

const esp32: Chip = {
  buses: { SPI: [2, 3], I2C: [0, 1], UART: [0, 1, 2] },
  objection({ pin, drives, pullUp }) {
    if (pin > 39 || [20, 24, 28, 29, 30, 31].includes(pin)) return "does not exist on an ESP32";
    if (pin >= 6 && pin <= 11) return "belongs to the ESP32's flash";
    if (pin >= 34 && drives) return "is input-only";
    if (pin >= 34 && pullUp) return "has no pull-up";
  },
  pwmTimer: (pin) => pin,
};

/** The GPIO matrix carries an SPI clock of up to 40 MHz. A faster bus must be on its IO_MUX pins. */
function slowEsp32Pins({ panel }: Board): string[] {
  const direct = { 2: { clock: 14, out: 13, in: 12 }, 3: { clock: 18, out: 23, in: 19 } }[panel.bus];
  if (!direct || panel.writeHertz <= 40_000_000) return [];
  return (["clock", "out", "in"] as const)
    .filter((key) => panel[key] !== NO_PIN && panel[key] !== direct[key])
    .map((key) => `panel.${key}: GPIO ${panel[key]} cannot run above 40 MHz (use ${direct[key]})`);
}

function usesOf({ panel, touch, host, ...board }: Board): Use[] {
  const input = (name: string, pin: Pin): Use => ({ name, pin, drives: false });
  const output = (name: string, pin: Pin): Use => ({ name, pin, drives: true });
  const contact = (name: string, pin: Pin): Use => ({ ...input(name, pin), pullUp: true });
  const pwm = (name: string, pin: Pin): Use => ({ ...output(name, pin), pwm: true });
  /** `roles` maps the keys of `wiring` to signals. */
  const bus = <Wiring extends { bus: number }>(
    kind: BusKind,
    name: string,
    wiring: Wiring | undefined,
    roles: Partial<Record<keyof Wiring, string>>,
  ): Use[] => {
    if (!wiring) return [];
    return Object.entries(roles as Record<string, string>).map(([key, role]) => ({
      name: `${name}.${key}`,
      pin: wiring[key as keyof Wiring] as Pin,
      drives: name === "host.spi" ? role === "TX" : role !== "RX",
      signal: { kind, bus: wiring.bus, role },
    }));
  };
  const controller = { clock: "SCK", out: "TX", in: "RX" };
  const i2c = { data: "SDA", clock: "SCL" };

  const uses = [
    ...bus("SPI", "panel", panel, controller),
    output("panel.select", panel.select),
    output("panel.dataCommand", panel.dataCommand),
    output("panel.reset", panel.reset),
    pwm("backlight", board.backlight),
    ...bus("UART", "host.uart", host.uart, { transmit: "TX", receive: "RX" }),
    output("host.uart.busy", host.uart.busy),
    ...bus("I2C", "host.i2c", host.i2c, i2c),
    ...bus("SPI", "host.spi", host.spi, { clock: "SCK", receive: "RX", transmit: "TX", select: "CSn" }),
    output("host.interrupt", host.interrupt),
    output("host.penDown", host.penDown),
    contact("host.i2cJumper", host.i2cJumper),
    contact("host.spiJumper", host.spiJumper),
    ...board.switches.map((pin, index) => contact(`switches.${index}`, pin)),
    (board.activeBuzzer ? output : pwm)("buzzer", board.buzzer),
    pwm("pwm", board.pwm),
    ...board.outputs.map((pin, index) => output(`outputs.${index}`, pin)),
  ];
  if (touch?.controller === "xpt2046") {
    uses.push(...bus("SPI", "touch", touch, controller), output("touch.select", touch.select));
  } else if (touch) {
    uses.push(...bus("I2C", "touch", touch, i2c), output("touch.reset", touch.reset));
  }
  // A GT911 takes its address from the level that the processor puts on this pin during reset.
  if (touch) uses.push((touch.controller === "gt911" ? output : input)("touch.interrupt", touch.interrupt));
  return uses.filter(({ pin }) => pin !== NO_PIN);
}

const owner = ({ name }: Use): string => name.slice(0, name.lastIndexOf("."));
const isLink = (use: Use): boolean => ["host.uart", "host.i2c", "host.spi"].includes(owner(use));

function clash(a: Use, b: Use, chip: Chip): string | undefined {
  // Only one link is open, and only one protocol runs, at a time.
  if (isLink(a) && isLink(b) && owner(a) !== owner(b)) return;
  if (a.name === "host.interrupt" && b.name === "host.penDown") return;

  if (a.signal && isDeepStrictEqual(a.signal, b.signal)) {
    const bus = `${a.signal.kind}${a.signal.bus}`;
    if (isLink(a) || isLink(b)) return `${owner(a)} and ${owner(b)} cannot both use ${bus}`;
    return a.pin === b.pin ? undefined : `${a.name} and ${b.name} are both on ${bus}, so they must be the same pin`;
  }
  if (a.pin === b.pin) return `${a.name} and ${b.name} both use GPIO ${a.pin}`;
  if (a.pwm && b.pwm && chip.pwmTimer(a.pin) === chip.pwmTimer(b.pin)) {
    return `${a.name} (GPIO ${a.pin}) and ${b.name} (GPIO ${b.pin}) share PWM slice ${chip.pwmTimer(a.pin)}`;
  }
}

/** Every pin that cannot do its job and every clash, each as a sentence that names its place in the file. */
export function wiringMistakes(board: Board): string[] {
  const chip = { rp2040, esp32 }[board.chip];
  const uses = usesOf(board);
  const mistakes = new Set<string | undefined>(chip === esp32 ? slowEsp32Pins(board) : []);
  uses.forEach((use, index) => {
    const { name, pin, signal } = use;
    if (signal && !chip.buses[signal.kind].includes(signal.bus)) {
      mistakes.add(`${owner(use)}.bus must be ${chip.buses[signal.kind].join(" or ")}`);
      return;
    }
    const objection = chip.objection(use);
    if (objection) mistakes.add(`${name}: GPIO ${pin} ${objection}`);
    for (const earlier of uses.slice(0, index)) mistakes.add(clash(earlier, use, chip));
  });
  for (const link of ["i2c", "spi"] as const) {
    const jumper = `${link}Jumper` as const;
    if (board.host[jumper] !== NO_PIN && !board.host[link]) mistakes.add(`host.${jumper} needs host.${link}`);
  }
  return [...mistakes].filter((mistake) => mistake !== undefined);
}
