import { repeatedWord } from "./bus.js";
import { COMMANDS, type Command } from "./st7796s-commands.js";
import { COLUMNS, FrameMemory, MV, ROWS, UNWRITTEN, type Range } from "./st7796s-memory.js";
import { Registers } from "./st7796s-registers.js";

// In microseconds.
const SHORT_WAIT = 5_000;
const LONG_WAIT = 120_000;

// The low three bits of COLMOD.
const SIXTEEN_BITS = 5;
const EIGHTEEN_BITS = 6;

/** CSCON's parameters, by the bit that each has in `Registers.keys`. */
const UNLOCKING_KEYS = [0xc3, 0x96];
const LOCKING_KEYS = [0x3c, 0x69];
const BOTH_KEYS = 0b11;

const DEEP_STANDBY = 0x08;

interface Wait {
  until: number;
  length: number;
  after: string;
}

/** Stands for an opcode that was refused, so that its data is not reported again. */
const IGNORED: Command = { name: "an ignored command", kind: "set", length: 0 };

const hex = (byte: number): string => `0x${byte.toString(16).toUpperCase().padStart(2, "0")}`;

/** What the ST7796S makes of opcodes and data, once its serial interface has delivered them. */
export class Controller {
  readonly memory = new FrameMemory();
  registers = new Registers();
  #command?: Command;
  #parameters: number[] = [];
  /** Which transfer may be continued by WRMEMC or RDMEMC. */
  #window?: Command["kind"];
  #overflowed = false;
  #pixel = 0;
  #pixelBytes = 0;
  #output: number[] = [];
  /** By the name of the command that has to wait; "any" holds all back. */
  readonly #waits = new Map<string, Wait>();

  constructor(
    private readonly violation: (message: string) => void,
    private readonly reads18Bit: boolean,
  ) {}

  get reading(): boolean {
    return this.#command?.kind === "read";
  }

  powerUp(): void {
    this.memory.scramble();
    this.#waits.clear();
    this.abort();
    this.registers = new Registers();
  }

  abort(): void {
    this.#command = this.#window = undefined;
    this.#pixelBytes = 0;
  }

  reset(time: number, cause: "RESX" | "SWRESET"): void {
    const { awake, madctl, colmod } = this.registers;
    this.registers = new Registers();
    this.#window = undefined;
    this.#wait("any", time, cause === "RESX" && awake ? LONG_WAIT : SHORT_WAIT, cause);
    this.#wait("SLPOUT", time, LONG_WAIT, cause);
    if (cause === "RESX") return;
    Object.assign(this.registers, { madctl, colmod });
    if (madctl & MV) Object.assign(this.registers, { columns: [0, ROWS - 1], rows: [0, COLUMNS - 1] });
  }

  /** Reports what the running command still lacks. */
  checkComplete(): void {
    const command = this.#command;
    if (command && this.#parameters.length < command.length) {
      this.violation(`${command.name} got ${this.#parameters.length} of its ${command.length} parameters`);
    }
    if (this.#pixelBytes > 0) this.violation("a pixel was left incomplete");
  }

  close(): void {
    this.checkComplete();
    this.#command = undefined;
    this.#pixelBytes = 0;
  }

  opcode(opcode: number, time: number): void {
    this.close();
    const command = COMMANDS.get(opcode);
    this.#command = IGNORED;
    this.#parameters = [];
    if (!command) return this.violation(`unknown opcode ${hex(opcode)}`);
    const { name, kind } = command;
    this.#checkWait("any", name, time);
    this.#checkWait(name, name, time);
    if (kind === "nvm") return this.violation(`${name} programs the one-time memory`);
    if (kind === "extended" && this.registers.keys !== BOTH_KEYS) return this.violation(`${name} written while locked`);
    this.#command = command;
    if (name === "RAMWR" || name === "RAMRD") this.#openWindow(command);
    else if (name === "WRMEMC" || name === "RDMEMC") this.#resumeWindow(command);
    else if (kind === "read") this.#output = this.#status(name);
    else if (command.length === 0) this.#switch(name, time);
  }

  data(bytes: Uint8Array): void {
    const command = this.#command;
    if (command === IGNORED) return;
    if (command?.kind === "write") return this.#writePixels(bytes);
    for (const byte of bytes) {
      if (!command || this.#parameters.length === command.length) {
        this.#command = IGNORED;
        return this.violation(command ? `${command.name} got too many parameters` : "data with no command");
      }
      if (this.#parameters.push(byte) === command.length) this.#set(command.name, this.#parameters);
    }
  }

  /** The same as `data` with one 16-bit word over and over. */
  repeat(word: number, count: number): void {
    if (this.#command?.kind !== "write" || this.#pixelBytes > 0 || !this.#takes565 || this.registers.rgbPort) {
      return this.data(repeatedWord(word, count));
    }
    this.memory.fill(this.#widen(word), count);
    this.#checkRoom();
  }

  /** The next byte of a read. */
  output(): number {
    const name = this.#command?.name;
    if (this.#output.length === 0 && (name === "RAMRD" || name === "RDMEMC")) this.#output = this.#readPixel();
    return this.#output.shift() ?? 0;
  }

  get #takes565(): boolean {
    return (this.registers.colmod & 7) === SIXTEEN_BITS;
  }

  #wait(name: string, time: number, length: number, after: string): void {
    this.#waits.set(name, { until: time + length, length, after });
  }

  #checkWait(key: string, name: string, time: number): void {
    const wait = this.#waits.get(key);
    if (!wait) return;
    this.#waits.delete(key);
    if (time >= wait.until) return;
    const waited = ((time - wait.until + wait.length) / 1000).toFixed(2);
    this.violation(`${name} came ${waited} ms after ${wait.after}, which needs ${wait.length / 1000} ms`);
  }

  #switch(name: string, time: number): void {
    const { registers } = this;
    const wasLit = registers.awake && registers.displayOn;
    if (name === "SWRESET") return this.reset(time, name);
    if (name === "INVON" || name === "INVOFF") registers.inverted = name === "INVON";
    if (name === "DISPON" || name === "DISPOFF") registers.displayOn = name === "DISPON";
    if (name === "IDMON" || name === "IDMOFF") registers.idle = name === "IDMON";
    if (name === "PTLON" || name === "NORON") registers.partial = name === "PTLON";
    if (name === "TEOFF") registers.tearing = 0;
    if (name === (registers.awake ? "SLPIN" : "SLPOUT")) {
      registers.awake = !registers.awake;
      this.#wait("any", time, SHORT_WAIT, name);
      for (const barred of registers.awake ? ["SLPIN", "SWRESET"] : ["SLPOUT"])
        this.#wait(barred, time, LONG_WAIT, name);
    }
    if (!wasLit && registers.awake && registers.displayOn && !this.memory.fullyWritten) {
      this.violation("memory that was never written is on show");
    }
  }

  #set(name: string, bytes: number[]): void {
    const { registers } = this;
    const word = (index: number): number => (bytes[2 * index] << 8) | bytes[2 * index + 1];
    switch (name) {
      case "CASET":
      case "RASET":
        registers[name === "CASET" ? "columns" : "rows"] = [word(0), word(1)];
        this.#window = undefined;
        break;
      case "MADCTL":
        registers.madctl = bytes[0];
        this.#window = undefined;
        break;
      case "COLMOD":
        if ((bytes[0] & 7) === SIXTEEN_BITS || (bytes[0] & 7) === EIGHTEEN_BITS) registers.colmod = bytes[0];
        else this.violation(`COLMOD ${hex(bytes[0])} is no format of the serial interface`);
        break;
      case "PTLAR":
        registers.partialRows = [word(0), word(1)];
        if (Math.max(word(0), word(1)) >= ROWS) this.violation("the partial area is out of range");
        break;
      case "VSCRDEF":
        if (word(0) + word(1) + word(2) !== ROWS) return this.violation("the scroll heights do not add up to 480");
        registers.scrollTop = word(0);
        registers.scrollHeight = word(1);
        break;
      case "VSCSAD":
        if (word(0) < registers.scrollTop || word(0) >= registers.scrollTop + registers.scrollHeight) {
          return this.violation("the scroll start lies outside the scrolling band");
        }
        registers.scrollStart = word(0);
        registers.scrolling = true;
        break;
      case "TEON":
        registers.tearing = 0x80 | ((bytes[0] & 1) << 6);
        break;
      case "CSCON":
        if (UNLOCKING_KEYS.includes(bytes[0])) registers.keys |= 1 << UNLOCKING_KEYS.indexOf(bytes[0]);
        else if (LOCKING_KEYS.includes(bytes[0])) registers.keys &= ~(1 << LOCKING_KEYS.indexOf(bytes[0]));
        else this.violation(`CSCON ${hex(bytes[0])} is no key`);
        break;
      case "DFC":
        registers.rgbPort = Boolean(bytes[0] & 0x20);
        registers.rowsReversed = Boolean(bytes[1] & 0x40);
        registers.columnsReversed = Boolean(bytes[1] & 0x20);
        break;
      case "EM":
        registers.entryMode = bytes[0];
        if (bytes[0] & DEEP_STANDBY) this.violation("deep standby loses the memory and the registers");
    }
  }

  #status(name: string): number[] {
    const { awake, idle, partial, displayOn, madctl, colmod, scrolling, inverted, tearing } = this.registers;
    const bits = (...flags: boolean[]): number =>
      flags.reduce((byte, flag, index) => byte | (Number(flag) << (7 - index)), 0);
    if (name === "RDDPM") return [bits(awake, idle, partial, awake, !partial, displayOn)];
    if (name === "RDDMADCTL") return [madctl];
    if (name === "RDDCOLMOD") return [colmod];
    if (name === "RDDIM") return [bits(scrolling, false, inverted)];
    if (name === "RDDSM") return [tearing];
    if (["RDDST", "GSCAN", "RDID4"].includes(name)) this.violation(`${name} has no known timing on the serial bus`);
    return [];
  }

  #openWindow(command: Command): void {
    const { columns, rows, madctl } = this.registers;
    const fits = ([first, last]: Range, limit: number): boolean => first <= last && last < limit;
    if (!fits(columns, madctl & MV ? ROWS : COLUMNS) || !fits(rows, madctl & MV ? COLUMNS : ROWS)) {
      this.#command = IGNORED;
      const window = `columns ${columns.join("..")}, rows ${rows.join("..")}`;
      return this.violation(`${command.name} with a reversed or out-of-range window: ${window}`);
    }
    this.memory.open(columns, rows, madctl);
    this.#window = command.kind;
    this.#overflowed = false;
    this.#output = [0];
  }

  #resumeWindow(command: Command): void {
    this.#output = [0];
    if (this.#window === command.kind) return;
    this.#command = IGNORED;
    this.violation(`${command.name} has no transfer to continue since the window or MADCTL changed`);
  }

  /** RGB565 into the memory's 18 bits. The entry mode chooses the sixth bit of red and blue. */
  #widen(word: number): number {
    const cell = ((word & 0xf800) << 2) | ((word & 0x07ff) << 1);
    const choice = this.registers.entryMode >> 6;
    if (choice === 2) return cell | ((cell >> 5) & 0x1001);
    return choice === 1 || (choice === 3 && word & 0x20) ? cell | 0x1001 : cell;
  }

  #writePixels(bytes: Uint8Array): void {
    if (this.registers.rgbPort) return;
    const { memory } = this;
    const size = this.#takes565 ? 2 : 3;
    let pixel = this.#pixel;
    let have = this.#pixelBytes;
    for (let index = 0; index < bytes.length; index++) {
      pixel = size === 2 ? (pixel << 8) | bytes[index] : (pixel << 6) | (bytes[index] >> 2);
      if (++have < size) continue;
      memory.cells[memory.next()] = size === 2 ? this.#widen(pixel & 0xffff) : pixel & 0x3ffff;
      have = 0;
    }
    this.#pixel = pixel;
    this.#pixelBytes = have;
    this.#checkRoom();
  }

  #readPixel(): number[] {
    const cell = this.memory.cells[this.memory.next()];
    this.#checkRoom();
    if (cell >= UNWRITTEN) this.violation("memory that was never written is read");
    const [red, green, blue] = [(cell >> 12) & 63, (cell >> 6) & 63, cell & 63];
    if (this.reads18Bit || !this.#takes565) return [red << 2, green << 2, blue << 2];
    return [((red >> 1) << 3) | (green >> 3), ((green & 7) << 5) | (blue >> 1)];
  }

  #checkRoom(): void {
    if (this.memory.room >= 0 || this.#overflowed) return;
    this.#overflowed = true;
    this.violation("more pixels than the window holds");
  }
}
