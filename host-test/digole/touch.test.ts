import assert from "node:assert/strict";
import { loadBoard } from "../../tools/boards.js";
import { cleared, digole } from "./support.js";

describe("Digole touch", () => {
  it("RPNXYW answers at the touch, and RPNXYC at its end", async () => {
    const display = await cleared();
    assert.equal(await display.send(`"RPNXYW" wait 3000`), "");
    assert.equal(await display.send(`touch 300 100`), "012c0064");
    assert.equal(await display.send(`release "RPNXYC" touch 10 20 touch 12 22`), "");
    assert.equal(await display.send(`release`), "000c0016");
  });

  it("RPNXYC does not take a bounce on landing for the end of the touch", async () => {
    const display = await cleared();
    const sensor = display.hardware.touch!;
    const exchange = sensor.exchange.bind(sensor);
    let scans = 0;
    await display.send(`"RPNXYC" wait 50`);
    sensor.exchange = (bytes, hertz) => {
      const answer = exchange(bytes, hertz);
      return answer && ++scans === 2 ? answer.fill(0) : answer;
    };
    assert.equal(await display.send(`touch 10 20 wait 100`), "");
    assert.ok(scans > 2);
    assert.equal(await display.send(`release`), "000a0014");
  });

  it("RPNXYI answers at once, in the current direction", async () => {
    const display = await digole(`"RPNXYI" touch 400 30 "RPNXYI" "SD1" "RPNXYI" release "RPNXYI"`);
    assert.equal(display.reply, "ffffffff" + "0190001e" + "001e004f" + "ffffffff");
  });

  it("a blinking cursor does not hide a touch", async () => {
    assert.equal((await digole(`"CS1" wait 100 "RPNXYW" wait 100 touch 1 2`)).reply, "00010002");
  });

  it("TUCHC waits for its crosses, and drawing goes on afterwards", async () => {
    const display = await cleared();
    await display.send(`"SC" E0 "TUCHC"`);
    assert.ok(display.count() > 0);
    await display.send(`wait 70000 "DP" 00 00`);
    assert.deepEqual([display.pixel(0, 0), display.errors.length], [0xf800, 1]);
  });

  it("RDBAT, RDAUX and RDTMP follow the manual's formulas", async () => {
    const display = await cleared();
    Object.assign(display.hardware.touch!, { batteryVolts: 4.8, auxVolts: 1.25, celsius: 25 });
    const [millivolts, aux, diode] = (await display.send(`"RDBAT" "RDAUX" "RDTMP"`))
      .match(/..../g)!
      .map((word) => parseInt(word, 16));
    assert.ok(Math.abs(millivolts - 4800) < 5 && Math.abs(aux - 2048) < 2, `${millivolts} ${aux}`);
    assert.ok(Math.abs((653 - (diode * 2500) / 4096) / 2.1 - 25) < 1);
  });

  it("TUCHC stores what it has learnt", async () => {
    const display = await cleared({ settings: { rotation: 270 } });
    display.hardware.touch!.film = (x: number, y: number) => [3500 - 3000 * y, 500 + 3000 * x];
    const taps = ["40 40", "279 40", "279 439", "40 439", "160 240"].map((point) => `touch ${point} release`);
    assert.equal(await display.send(`"TUCHC" ${taps.join(" ")} reboot touch 20 400 "RPNXYI"`), "00140190");
  });

  it("without a controller, nothing waits and the inputs are 0", async () => {
    const display = await digole(`"RPNXYW" "RPNXYC" "RPNXYI" "RDBAT" "RDAUX" "RDTMP"`, {
      board: { ...loadBoard(), touch: undefined },
    });
    assert.deepEqual([display.reply, display.errors.length], ["ffffffff".repeat(3) + "0000".repeat(3), 5]);
  });
});
