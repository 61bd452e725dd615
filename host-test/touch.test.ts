import assert from "node:assert/strict";
import type { Display } from "./support/display.js";
import { type Bench, peripherals } from "./support/peripherals.js";

const WHITE = 0xffff;

describe("touch", () => {
  // One board for each controller. The Sunton's is mirrored, and shares the panel's bus.
  for (const board of ["sunton-3248s035r", "pico-lcdwiki-capacitive", "52pi-ep-0172"]) {
    describe(`on ${board}`, () => {
      it("reports down, move and up at exactly the pixels touched", async () => {
        const { ask, display } = await peripherals({ board });
        const lines = await ask('"listen" touch 0 0 touch 479 319 wait 500 touch 257 100 release');
        assert.deepEqual(lines, ["down 0 0", "move 479 319", "move 257 100", "up 257 100"]);
        assert.deepEqual(display.messages, []);
      });

      it("samples the present, never a touch that came and went unseen", async () => {
        const { ask } = await peripherals({ board });
        assert.deepEqual(await ask('"sample" touch 10 20 touch 30 40 "sample" release "sample"'), [
          "none",
          "30 40",
          "none",
        ]);
        assert.deepEqual(await ask('touch 5 6 release "sample" touch 7 8 release "listen" wait 200'), ["none"]);
      });

      it("holds a command until a click is over", async () => {
        const { ask } = await peripherals({ board });
        assert.deepEqual(await ask('"click" wait 5000 touch 1 2 touch 3 4'), []);
        assert.deepEqual(await ask("release"), ["3 4"]);
      });
    });
  }

  it("maps every column and row of a resistive screen exactly", async () => {
    const { ask } = await peripherals();
    const points = Array.from({ length: 480 }, (_, x) => `${x} ${x % 320}`).concat("479 0", "0 319", "479 319");
    assert.deepEqual(await ask(points.map((point) => `touch ${point} "sample"`).join(" ")), points);
  });

  it("follows the rotation, a protocol's turn and the host's screen size", async () => {
    for (const rotation of [90, 180, 270]) {
      const { ask } = await peripherals({ settings: { rotation } });
      assert.deepEqual(await ask('touch 10 300 "sample"'), ["10 300"]);
    }
    const { ask } = await peripherals({ settings: { screen: "240x120" } });
    assert.deepEqual(await ask('touch 101 61 "sample" touch 101 5 "sample"'), ["50 10", "50 0"]);
    assert.deepEqual(await ask('"turn" 02 touch 101 61 "sample"'), ["189 109"]);
  });

  it("sees a 20 ms tap at any phase of its polling, and takes a brief drop-out for one touch", async () => {
    const { ask, display } = await peripherals();
    const finger = (down: boolean) => display.hardware.touch.touch(down ? { x: 100, y: 100 } : undefined);
    await ask('"listen"');
    for (let phase = 0; phase < 15; phase++) {
      const lines = [];
      for (const [down, time] of [
        [true, 20],
        [false, 10],
        [true, 20],
        [false, 101],
        [true, 20],
        [false, 60],
      ]) {
        finger(down);
        lines.push(...(await ask(`wait ${time}`)));
      }
      assert.deepEqual(
        lines.map((line) => line.split(" ")[0]),
        ["down", "up", "down", "up"],
      );
    }
  });

  it("leaves the bus alone while nothing touches, or nobody listens", async () => {
    const { ask, display } = await peripherals();
    await ask('"listen" wait 100');
    const bus = display.hardware.spi(1);
    const before = bus.bytes;
    assert.deepEqual(await ask('wait 1000 "deaf" touch 1 1 wait 1000'), []);
    assert.equal(bus.bytes, before);
  });

  it("peeks at the finger", async () => {
    const { ask, display } = await peripherals();
    assert.deepEqual(await ask('touch 9 8 "peek" release "peek"'), ['{"x":9,"y":8}', ""]);
    assert.deepEqual(display.messages, []);
  });

  it("drops an XPT2046's spikes, and a touch that is too light", async () => {
    const { ask, display } = await peripherals();
    const chip = display.hardware.touch;
    let readings = 0;
    chip.noise = () => (++readings % 3 ? 0 : 900);
    assert.deepEqual(await ask('"listen" touch 200 100 wait 300 release'), ["down 200 100", "up 200 100"]);
    chip.touchOhms = 20_000;
    assert.deepEqual(await ask("touch 200 100 release"), []);
  });

  it("measures the battery, aux and temperature in Digole's units, whatever the reference, and powers down", async () => {
    for (const board of ["pico", "sunton-3248s035r"]) {
      const { ask, display } = await peripherals({ board });
      Object.assign(display.hardware.touch, { batteryVolts: 4.8, auxVolts: 2, celsius: 40 });
      const [battery, aux, diode] = (await ask('"analog"'))[0].split(" ").map(Number);
      assert.ok(Math.abs(battery - 4800) <= 4, `${battery} mV`);
      assert.ok(Math.abs((aux * 2.5) / 4096 - 2) < 0.002, `aux ${aux}`);
      assert.ok(Math.abs((653 - (diode * 2500) / 4096) / 2.1 - 40) < 1, `diode ${diode}`);
      assert.ok(display.hardware.touch.poweredDown);
    }
  });

  it("answers 0 for the analogue inputs of a capacitive board, and says why", async () => {
    const { ask, display } = await peripherals({ board: "52pi-ep-0172" });
    assert.deepEqual(await ask('"analog"'), ["0 0 0"]);
    assert.match(display.messages[0], /needs an XPT2046/);
  });

  it("finds a GT911 at its other address, and scales its own resolution", async () => {
    const { ask, display } = await peripherals({ board: "sunton-3248s035c" });
    Object.assign(display.hardware.touch, { address: 0x14, resolution: [1024, 2048] });
    assert.deepEqual(await ask('reboot touch 123 45 "sample"'), ["123 45"]);
  });

  for (const [board, chip] of [
    ["pico", "XPT2046"],
    ["pico-lcdwiki-capacitive", "FT6336"],
    ["52pi-ep-0172", "GT911"],
  ]) {
    it(`reports a missing ${chip} once, and runs on untouched`, async () => {
      const { ask, display } = await peripherals({ board });
      display.hardware.touch.connected = false;
      const message = `the ${chip} touch controller does not answer`;
      assert.deepEqual(await ask('reboot "listen" touch 1 1 wait 1000 "sample" "why"'), ["none", message]);
      assert.deepEqual(display.messages, [message]);
    });
  }

  it("lifts the finger when a cable comes loose, and recovers", async () => {
    const { ask, display } = await peripherals({ board: "pico-lcdwiki-capacitive" });
    await ask('"listen" touch 4 5');
    display.hardware.touch.connected = false;
    assert.deepEqual(await ask("wait 500"), ["up 4 5"]);
    display.hardware.touch.connected = true;
    assert.deepEqual(await ask('wait 50 "why"'), ["down 4 5", ""]);
    assert.equal(display.errors.length, 1);
  });
});

describe("touch calibration", () => {
  /** The middle of the white pixels. */
  function cross(display: Display): number[] {
    const white = [];
    for (let y = 0; y < display.height; y++) {
      for (let x = 0; x < display.width; x++) if (display.pixel(x, y) === WHITE) white.push([x, y]);
    }
    return [0, 1].map((axis) => white.reduce((sum, point) => sum + point[axis], 0) / white.length);
  }

  /** Taps what the screen shows, but misses the last cross by `slip`. */
  async function calibrate({ ask, display }: Bench, slip = 0): Promise<string[]> {
    const lines = await ask('"calib"');
    for (let count = 1; count <= 5; count++) {
      const [x, y] = cross(display);
      lines.push(...(await ask(`touch ${x + (count === 5 ? slip : 0)} ${y} release`)));
    }
    return lines;
  }

  // Swapped, mirrored, shrunk and skewed.
  const crookedFilm = (x: number, y: number) => [3600 - 3000 * y + 150 * x, 500 + 3100 * x - 100 * y];

  it("corrects a crooked film, silently to listeners, and holds through a reboot at another rotation", async () => {
    const bench = await peripherals({ settings: { screen: "128x64" } });
    bench.display.hardware.touch.film = crookedFilm;
    await bench.ask('"listen" "turn" 01');
    assert.deepEqual(await calibrate(bench), ["true"]);
    assert.equal(bench.display.count(), 0);
    assert.equal((await bench.ask("touch 240 160 release")).length, 2);

    const { ask, display } = await peripherals({
      state: bench.display.state,
      settings: { rotation: 90, screen: "native" },
    });
    display.hardware.touch.film = crookedFilm;
    for (const point of ["0 0", "319 479", "20 400"]) assert.deepEqual(await ask(`touch ${point} "sample"`), [point]);

    const capacitive = await peripherals({ state: display.state, board: "52pi-ep-0172" });
    assert.deepEqual(await capacitive.ask('touch 20 400 "sample"'), ["20 400"]);
  });

  it("works on a capacitive screen", async () => {
    const bench = await peripherals({ board: "52pi-ep-0172" });
    assert.deepEqual(await calibrate(bench), ["true"]);
    assert.deepEqual(await bench.ask('touch 400 20 "sample"'), ["400 20"]);
  });

  it("keeps the old calibration after a slip, five taps on one spot, or 30 idle seconds", async () => {
    const bench = await peripherals();
    const { ask, display } = bench;
    assert.deepEqual(await calibrate(bench, 30), ["false"]);
    assert.deepEqual(await ask(`"calib" ${"touch 9 9 release ".repeat(5)}`), ["false"]);
    assert.deepEqual(await ask('"calib" wait 29000'), []);
    assert.deepEqual(await ask("wait 1100"), ["false"]);
    assert.deepEqual(
      display.messages.map((message) => /do not fit|timed out/.exec(message)[0]),
      ["do not fit", "do not fit", "timed out"],
    );
    assert.deepEqual(await ask('reboot touch 33 44 "sample"'), ["33 44"]);
  });
});
