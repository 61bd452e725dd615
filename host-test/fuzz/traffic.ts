// Seeded host traffic, made from the protocols' own tables so that it gets past the decoder and into the handlers.
import type { Command } from "../../protocols/decoder/command.js";
import type { Field } from "../../protocols/decoder/fields.js";
import { CRC_HIGH, CRC_LOW, LENGTH, SUM, type Syntax } from "../../protocols/decoder/syntax.js";
import { crcBytes } from "../support/crc.js";
import type { Protocol } from "../../protocols/protocol.js";
import { Settings, type StoredSettings } from "../../system/settings.js";
import { loadProtocols } from "../../tools/protocols.js";
import { EDGES, type Random } from "../support/fuzz.js";

/** The starts of Topway's address ranges, and of DWIN's random memory. */
const ADDRESSES = [0, 0x20000, 0x30000, 0x40000, 0x60000, 0x80000, 0xffff00, 0x1de0000];
const LONGEST_STREAM = 3000;

class Traffic {
  constructor(
    private readonly random: Random,
    private readonly protocol: Protocol<unknown>,
    private readonly commands: readonly Command<unknown>[],
    private readonly syntax: Syntax,
  ) {}

  noise(length: number) {
    const style = this.random.below(3);
    return Array.from({ length }, (_, at) =>
      style === 0 || (style === 1 && at % 2) ? this.random.below(256) : this.random.below(2),
    );
  }

  /** A command that the decoder accepts, whatever its handler makes of it. */
  command(): number[] {
    const { code, layout } = this.random.pick(this.commands);
    const body = [
      ...(this.protocol.codes === "hex" ? Buffer.from(code.replaceAll(" ", ""), "hex") : Buffer.from(code, "latin1")),
    ];
    const values: number[] = [];
    for (const field of layout) if (!field.measure) body.push(...this.#field(field, values));
    const length = layout.at(-1)?.measure?.(...values) ?? 0;
    if (length < 0 || length > LONGEST_STREAM) return this.command();
    return [...this.#frame(body), ...this.noise(length)];
  }

  /** The same, now and then cut short, damaged or replaced by noise. */
  damaged(): number[] {
    const bytes = this.command();
    const fate = this.random.below(12);
    if (fate === 0) return bytes.slice(0, this.random.below(bytes.length));
    if (fate === 1)
      return bytes.with(bytes.length - 1 - this.random.below(Math.min(bytes.length, 4)), this.random.below(256));
    return fate === 2 ? this.noise(this.random.below(40)) : bytes;
  }

  #number(size: number) {
    const style = this.random.below(10);
    const value =
      style < 4
        ? this.random.below(4)
        : style < 7
          ? this.random.below(340)
          : style < 9
            ? this.random.pick(EDGES)
            : this.random.below(2 ** 32);
    return (size === 4 && style < 7 ? this.random.pick(ADDRESSES) + (value & ~7) : value) % 256 ** size;
  }

  #field({ kind, size = 0 }: Field, values: number[]): number[] {
    const words = (longest: number) =>
      Array.from({ length: this.random.below(longest + 1) }, () => 32 + this.random.below(224));
    if (kind === "n") return this.noise(size);
    if (kind === "c") return this.noise(Math.min(values.at(-1)!, 300) * size);
    if (kind === "r") return this.noise(this.random.below(12) * size);
    if (kind === "s" || kind === "z" || kind === "Z") return [...words(size || 30), 0];
    const width = { b: 1, B: 1, t: 3, l: 4 }[kind] ?? 2;
    const value = this.#number(width) % (kind === "e" ? 511 : Infinity);
    values.push(value);
    if (kind === "e") return value < 255 ? [value] : [255, value - 255];
    const bytes = Array.from({ length: width }, (_, index) => (value >>> (8 * index)) & 255);
    return kind === "v" ? bytes : bytes.reverse();
  }

  #frame(body: number[]) {
    const { header = [], trailer = [], uncounted = 0 } = this.syntax;
    const length = header.length + body.length + trailer.length - uncounted;
    const head = header.map((item, at) =>
      item !== LENGTH ? item : header[at + 1] === LENGTH ? length >> 8 : length & 255,
    );
    const bytes = [...head, ...body, ...trailer.filter((item) => item !== CRC_LOW && item !== CRC_HIGH)];
    const sumAt = bytes.indexOf(SUM);
    if (sumAt >= 0) bytes[sumAt] = bytes.slice(0, sumAt).reduce((sum, byte) => sum + byte) & 255;
    if (!trailer.includes(CRC_LOW)) return bytes;
    return [...bytes, ...crcBytes(bytes.slice(head.length))];
  }
}

/** Traffic of every command that these settings allow from this origin, but for the codes left out. */
export async function trafficFor(random: Random, stored: StoredSettings, leftOut: RegExp[], origin = "link") {
  const settings = new Settings(stored);
  const protocol = (await loadProtocols())[settings.get("protocol")];
  const commands = protocol.topics
    .flatMap((topic) => topic.commands)
    .filter(({ when, from = origin }) => from === origin && (when?.(settings) ?? true))
    .filter(({ code }) => !leftOut.some((codes) => codes.test(code)));
  return new Traffic(random, protocol, commands, protocol.syntax(settings, "uart"));
}
