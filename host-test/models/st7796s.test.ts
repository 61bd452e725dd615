import assert from "node:assert/strict";
import { fingerAt, St7796s, type PanelModule } from "../../tools/models/st7796s.js";

/** A host that moves the pins itself, at 10 MHz unless told otherwise. */
class Bench {
  time = 0;
  readonly violations: string[] = [];
  readonly panel: St7796s;

  constructor(module: Partial<PanelModule> = {}) {
    this.panel = new St7796s({ now: () => this.time, violation: (text) => this.violations.push(text) }, module);
    this.panel.setSelect(false);
  }

  wait(milliseconds: number) {
    this.time += milliseconds * 1000;
    return this;
  }
  shift(bytes: number[], hertz = 10e6) {
    this.time += (bytes.length * 8e6) / hertz;
    return this.panel.exchange(Uint8Array.from(bytes), hertz);
  }
  send(opcode: number, ...data: number[]) {
    this.panel.setDataCommand(false);
    this.shift([opcode]);
    this.panel.setDataCommand(true);
    if (data.length) this.shift(data);
    return this;
  }
  window(left: number, top: number, right: number, bottom: number) {
    return this.send(0x2a, left >> 8, left, right >> 8, right).send(0x2b, top >> 8, top, bottom >> 8, bottom);
  }
  read(opcode: number, count: number) {
    const bytes = this.send(opcode).shift(Array(count).fill(0));
    this.deselect(0.001);
    return bytes && [...bytes];
  }
  deselect(milliseconds: number) {
    this.panel.setSelect(true);
    this.wait(milliseconds).panel.setSelect(false);
    return this;
  }
  reset(microseconds = 20) {
    this.panel.setReset(false);
    this.wait(microseconds / 1000).panel.setReset(true);
    return this;
  }
  /** Black, lit, upright portrait, 16 bits a pixel. */
  start() {
    this.reset().wait(120).send(0x11).wait(120).send(0x3a, 0x55).send(0x36, 0x48).send(0xf0, 0xc3).send(0xf0, 0x96);
    this.send(0xb7, 0x86).send(0xf0, 0x3c).send(0xf0, 0x69).send(0x2c).wait(250);
    this.panel.repeat(0, 320 * 480, 10e6);
    return this.send(0x29);
  }
  rgb(x: number, y: number, rotation = 270) {
    const { width, rgba } = this.panel.view(rotation);
    return [...rgba.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
  }
}

const RED = [255, 0, 0];
const BLACK = [0, 0, 0];
const redDot = (bench: Bench, x = 1, y = 2) => bench.window(x, y, x, y).send(0x2c, 0xf8, 0x00);

describe("the ST7796S model", () => {
  describe("reports", () => {
    const faults: [string, RegExp, (bench: Bench) => unknown, Partial<PanelModule>?][] = [
      ["a short reset pulse", /RESX was low for less/, (b) => b.reset(8)],
      ["a command within 5 ms of a reset", /NOP came 4.* RESX/, (b) => b.send(0x10).wait(120).reset().wait(4).send(0)],
      ["a command within 120 ms of resetting a waking chip", /needs 120 ms/, (b) => b.reset().wait(100).send(0)],
      ["SLPOUT within 120 ms of SWRESET", /SLPOUT came 100.* SWRESET/, (b) => b.send(1).wait(100).send(0x11)],
      ["a command within 5 ms of SLPIN", /after SLPIN, which needs 5/, (b) => b.send(0x10).wait(4).send(0)],
      ["SLPOUT within 120 ms of SLPIN", /SLPOUT came .* SLPIN/, (b) => b.send(0x10).wait(100).send(0x11)],
      ["SLPIN while waking", /SLPIN came/, (b) => b.send(0x10).wait(120).send(0x11).wait(100).send(0x10)],
      ["SWRESET while waking", /SWRESET came/, (b) => b.send(0x10).wait(120).send(0x11).wait(100).send(1)],
      ["bytes during a reset", /while RESX was low/, (b) => (b.panel.setReset(false), b.send(0))],
      ["a fast write clock", /100 MHz is too fast for writing/, (b) => b.send(0x2c).shift([0, 0], 100e6)],
      ["a fast read clock", /40 MHz is too fast for reading/, (b) => b.send(0x2e).shift([0], 40e6)],
      ["an unknown opcode", /unknown opcode 0x26/, (b) => b.send(0x26, 1)],
      ["too few parameters", /CASET got 2 of its 4/, (b) => b.send(0x2a, 0, 0).send(0)],
      ["too many parameters", /MADCTL got too many/, (b) => b.send(0x36, 0x48, 0)],
      ["data with no command", /data with no command/, (b) => b.reset().wait(120).shift([1])],
      ["a locked extended write", /VCMPCTL written while locked/, (b) => b.send(0xc5, 0x18)],
      ["one key of the two", /locked/, (b) => b.send(0xf0, 0xc3).send(0xc5, 0x18)],
      ["an NVM command", /one-time memory/, (b) => b.send(0xf0, 0xc3).send(0xf0, 0x96).send(0xd1, 1, 2, 3)],
      ["a reversed window", /columns 5..4/, (b) => b.window(5, 0, 4, 0).send(0x2c)],
      ["a window out of range", /columns 0..320/, (b) => b.window(0, 0, 320, 0).send(0x2c)],
      ["a window that MADCTL put out of range", /rows 0..479/, (b) => b.send(0x36, 0x28).send(0x2c)],
      ["half a pixel", /incomplete/, (b) => b.send(0x2c, 1, 2, 3).send(0)],
      ["half a pixel at the end", /incomplete/, (b) => b.send(0x2c, 1).panel.finish()],
      ["surplus pixels", /more pixels/, (b) => b.window(0, 0, 0, 0).send(0x2c, 1, 2, 3, 4)],
      ["a surplus fill", /more pixels/, (b) => b.window(0, 0, 1, 1).send(0x2c).wait(1).panel.repeat(0, 5, 10e6)],
      ["WRMEMC after a new window", /WRMEMC has no/, (b) => redDot(b).window(0, 0, 9, 9).send(0x3c)],
      ["WRMEMC after MADCTL", /WRMEMC has no/, (b) => redDot(b).send(0x36, 0x48).send(0x3c)],
      ["an opcode inside a read", /opcode followed a read/, (b) => b.send(0x2e, 0, 0).send(0)],
      [
        "a read that a slow CS has not ended",
        /followed a read/,
        (b) => (b.read(0x0a, 1), b.send(0)),
        { deselectMicroseconds: 1600 },
      ],
      [
        "touch traffic before a slow CS has risen",
        /another chip/,
        (b) => (b.send(0x2c).panel.setSelect(true), b.shift([0, 0])),
        { deselectMicroseconds: 1600 },
      ],
      ["scroll heights that miss 480", /add up to 480/, (b) => b.send(0x33, 0, 10, 1, 0, 0, 10)],
      [
        "a scroll start outside the band",
        /outside the scrolling/,
        (b) => b.send(0x33, 0, 32, 1, 0xc0, 0, 0).send(0x37, 0, 31),
      ],
      [
        "unwritten memory on show",
        /never written is on show/,
        (b) => (b.panel.powerCycle(), b.panel.setSelect(false), b.send(0x11).wait(5).send(0x29)),
      ],
      [
        "unwritten memory read",
        /never written is read/,
        (b) => (b.panel.powerCycle(), b.panel.setSelect(false), b.read(0x2e, 4)),
      ],
      [
        "D/C moving inside a byte",
        /moved while bits/,
        (b) => (b.wait(1).panel.setDataCommand(false), b.wait(-0.0004).shift([0])),
      ],
      [
        "CS moving inside a byte",
        /moved while bits/,
        (b) => (b.wait(1).panel.setSelect(true), b.wait(-0.0004).shift([0])),
      ],
    ];
    for (const [fault, message, commit, module] of faults) {
      it(fault, () => {
        const bench = new Bench(module).start();
        assert.deepEqual(bench.violations, []);
        commit(bench);
        assert.equal(bench.violations.length, 1, bench.violations.join("; "));
        assert.match(bench.violations[0], message);
      });
    }
  });

  it("shows the four rotations of the common MADCTL table upright", () => {
    for (const [madctl, rotation] of [
      [0x48, 270],
      [0x28, 0],
      [0x88, 90],
      [0xe8, 180],
    ]) {
      assert.deepEqual(redDot(new Bench().start().send(0x36, madctl)).rgb(1, 2, rotation), RED);
    }
    assert.deepEqual(fingerAt(0, 0, 0), { x: 319, y: 0 });
  });

  it("shows the wrong settings for a glass as a viewer would see them", () => {
    assert.deepEqual(redDot(new Bench({ inverted: true }).start()).rgb(1, 2), [0, 255, 255]);
    assert.deepEqual(redDot(new Bench({ inverted: true }).start().send(0x21)).rgb(1, 2), RED);
    assert.deepEqual(redDot(new Bench({ bgr: false }).start()).rgb(1, 2), [0, 0, 255]);
    assert.deepEqual(redDot(new Bench({ mirrored: false }).start()).rgb(318, 2), RED);
  });

  it("is dark while off or asleep, and keeps its memory", () => {
    const bench = redDot(new Bench().start());
    assert.deepEqual(bench.send(0x28).rgb(1, 2), BLACK);
    assert.deepEqual(bench.send(0x29).send(0x10).rgb(1, 2), BLACK);
    assert.deepEqual(bench.wait(120).send(0x11).rgb(1, 2), RED);
  });

  it("scrolls the band and nothing else", () => {
    const bench = redDot(redDot(new Bench().start()), 1, 50).send(0x33, 0, 32, 1, 0xc0, 0, 0).send(0x37, 0, 42);
    assert.deepEqual([bench.rgb(1, 2), bench.rgb(1, 40), bench.rgb(1, 50)], [RED, RED, BLACK]);
  });

  it("lets CS pause a pixel, and ignores the bus meanwhile", () => {
    const bench = new Bench().start().window(1, 2, 1, 2).send(0x2c, 0xf8);
    bench.panel.setSelect(true);
    bench.shift([0xff, 0xff]);
    bench.panel.setSelect(false);
    bench.shift([0x00]);
    assert.deepEqual([bench.rgb(1, 2), bench.violations], [RED, []]);
  });

  it("reads pixels after a dummy byte, in the module's format", () => {
    assert.deepEqual(redDot(new Bench().start()).read(0x2e, 3), [0, 0xf8, 0]);
    assert.deepEqual(redDot(new Bench({ reads18Bit: true }).start()).read(0x2e, 4), [0, 0xfc, 0, 0]);
    assert.equal(redDot(new Bench({ readable: false }).start()).read(0x2e, 3), undefined);
    assert.deepEqual(new Bench().start().read(0x0a, 1), [0x9c]);
  });

  it("keeps MADCTL through SWRESET, and has no RESX on some modules", () => {
    assert.deepEqual(new Bench().start().send(1).wait(5).read(0x0b, 1), [0x48]);
    assert.deepEqual(new Bench().start().reset().wait(120).read(0x0b, 1), [0]);
    assert.deepEqual(new Bench({ hasReset: false }).start().reset().read(0x0b, 1), [0x48]);
  });
});
