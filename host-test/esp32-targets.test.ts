// The logic of the ESP32's I2C and SPI targets, edge by edge. Their timing can only be tested on the chip.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { compile, link, WARNINGS_AS_ERRORS } from "../build/compile.js";
import { root } from "../build/paths.js";

const [CLOCK, DATA, SELECT, ATTENTION] = [1, 2, 4, 8];
const bitsOf = (byte: number) => Array.from({ length: 8 }, (_, index) => (byte >> (7 - index)) & 1);
let bench: string;

/** A host's waveform. Looks at the lines are planned with it, and can be made once it has been played. */
class Host {
  #events: string[] = [];
  #waves = 0;
  #seen: number[] = [];
  received: number[] = [];

  constructor(readonly target: [bus: string, parameter: number]) {}

  firmware(event: "queue" | "full" | "idle" | "busyFlag", value: number) {
    this.#events.push(`${event[0]} ${value}`);
  }

  drive(levels: number) {
    this.#events.push(`w ${levels}`);
    const index = this.#waves++;
    return (line: number) => Number((this.#seen[index] & line) !== 0);
  }

  play() {
    const output = execFileSync(bench, this.target.map(String), { input: this.#events.join("\n"), encoding: "utf8" });
    const values = (letter: string) => [...output.matchAll(RegExp(`${letter} (\\d+)`, "g"))].map(([, n]) => Number(n));
    this.#seen = values("w");
    this.received = values("r");
  }
}

const byteFrom = (looks: ((line: number) => number)[]) => () => looks.reduce((sum, look) => 2 * sum + look(DATA), 0);

class I2cHost extends Host {
  constructor() {
    super(["i2c", 0x27]);
    this.drive(CLOCK | DATA);
  }
  start(address: number, reading: number) {
    this.drive(CLOCK | DATA);
    this.drive(CLOCK);
    this.drive(0);
    return this.write(2 * address + reading);
  }
  stop() {
    for (const levels of [0, CLOCK, CLOCK | DATA]) this.drive(levels);
  }
  /** Lets the clock go. A target that holds it keeps it low. */
  rise(bit = 1) {
    this.drive(bit * DATA);
    return this.drive(bit * DATA + CLOCK);
  }
  bit(bit: number) {
    const look = this.rise(bit);
    this.drive(bit * DATA);
    return look;
  }
  write(byte: number) {
    for (const bit of bitsOf(byte)) this.bit(bit);
    const look = this.bit(1);
    return () => look(DATA) === 0;
  }
  read(more: boolean) {
    const byte = byteFrom(bitsOf(0xff).map((bit) => this.bit(bit)));
    this.bit(more ? 0 : 1);
    return byte;
  }
}

class SpiHost extends Host {
  readonly #rest: number;
  constructor(readonly mode: number) {
    super(["spi", mode]);
    this.#rest = mode >= 2 ? CLOCK : 0;
    this.deselect();
  }
  deselect() {
    return this.drive(this.#rest | SELECT);
  }
  exchange(byte: number, bits = 8) {
    const [rest, active] = [this.#rest, this.#rest ^ CLOCK];
    this.drive(rest);
    const [shifting, sampling] = this.mode & 1 ? [active, rest] : [rest, active];
    const looks = bitsOf(byte)
      .slice(0, bits)
      .map((bit) => (this.drive(shifting + bit * DATA), this.drive(sampling + bit * DATA)));
    this.drive(rest);
    return byteFrom(looks);
  }
}

describe("the ESP32's software targets", () => {
  before(async () => {
    const files = [
      "host-test/firmware/esp32-target-bench.c",
      "drivers/ports/esp32/esp32-i2c-target.c",
      "drivers/ports/esp32/esp32-spi-target.c",
    ];
    const units = files.map((file) => ({ file: path.join(root, file), flags: WARNINGS_AS_ERRORS }));
    bench = await link("cc", "esp32-target-bench", await compile("cc", units), []);
  });

  describe("I2C", () => {
    it("acknowledges and takes what is written to its address, and nothing else", () => {
      const host = new I2cHost();
      const foreign = [host.start(0x26, 0), host.write(2 * 0x27), host.write(0x00)];
      host.stop();
      const own = [host.start(0x27, 0), host.write(0x43), host.write(0xff), host.write(0x00)];
      host.stop();
      host.play();
      assert.deepEqual(
        foreign.map((acknowledged) => acknowledged()),
        [false, false, false],
      );
      assert.deepEqual(
        own.map((acknowledged) => acknowledged()),
        [true, true, true, true],
      );
      assert.deepEqual(host.received, [0x43, 0xff, 0x00]);
    });

    it("sees a start even if the clock has already fallen", () => {
      const host = new I2cHost();
      host.drive(0);
      host.write(2 * 0x27);
      host.write(0x5a);
      host.play();
      assert.deepEqual(host.received, [0x5a]);
    });

    it("holds the clock until there is a reply, after a repeated start too", () => {
      const host = new I2cHost();
      host.start(0x27, 0);
      host.write(0x52);
      host.start(0x27, 1);
      const waiting = host.rise();
      host.firmware("queue", 0x35);
      host.firmware("queue", 0xc2);
      const bytes = [host.read(true), host.read(false)];
      host.stop();
      host.play();
      assert.equal(waiting(CLOCK), 0);
      assert.deepEqual(
        bytes.map((byte) => byte()),
        [0x35, 0xc2],
      );
      assert.deepEqual(host.received, [0x52]);
    });

    it("keeps a reply for the next read, and gives FF once the firmware is idle", () => {
      const host = new I2cHost();
      host.firmware("queue", 0x01);
      host.firmware("queue", 0x02);
      host.firmware("idle", 1);
      const bytes = [1, 2, 3].map(() => {
        host.start(0x27, 1);
        const byte = host.read(false);
        host.stop();
        return byte;
      });
      const afterwards = host.drive(CLOCK | DATA);
      host.play();
      assert.deepEqual(
        bytes.map((byte) => byte()),
        [0x01, 0x02, 0xff],
      );
      assert.deepEqual([afterwards(CLOCK), afterwards(DATA)], [1, 1]);
    });

    it("holds the clock while the ring is full", () => {
      const host = new I2cHost();
      host.start(0x27, 0);
      host.firmware("full", 1);
      host.write(0x11);
      const waiting = host.rise();
      host.firmware("full", 0);
      host.write(0x22);
      host.play();
      assert.equal(waiting(CLOCK), 0);
      assert.deepEqual(host.received, [0x11, 0x22]);
    });
  });

  for (const mode of [0, 1, 2, 3]) {
    describe(`SPI mode ${mode}`, () => {
      it("shows that a reply waits, and exchanges it", () => {
        const host = new SpiHost(mode);
        const before = host.deselect();
        host.firmware("queue", 0x41);
        host.firmware("queue", 0x96);
        const ready = host.deselect();
        const bytes = [host.exchange(0xa5), host.exchange(0x3c)];
        const after = host.deselect();
        host.play();
        const signals = [before, ready, after].map((look) => `data ${look(DATA)}, attention ${look(ATTENTION)}`);
        assert.deepEqual(signals, ["data 0, attention 1", "data 1, attention 0", "data 0, attention 1"]);
        assert.deepEqual(
          bytes.map((byte) => byte()),
          [0x41, 0x96],
        );
        assert.deepEqual(host.received, [0xa5, 0x3c]);
      });

      it("answers with the busy flag when there is no reply", () => {
        const host = new SpiHost(mode);
        const polls = [1, 0].map((busy) => (host.firmware("busyFlag", busy), host.exchange(0x01)));
        host.play();
        assert.deepEqual(
          polls.map((poll) => poll()),
          [1, 0],
        );
      });

      it("forgets a broken-off byte, but not its reply", () => {
        const host = new SpiHost(mode);
        host.firmware("queue", 0x6b);
        host.exchange(0xff, 3);
        host.deselect();
        const byte = host.exchange(0x12);
        host.play();
        assert.equal(byte(), 0x6b);
        assert.deepEqual(host.received, [0x12]);
      });
    });
  }
});
