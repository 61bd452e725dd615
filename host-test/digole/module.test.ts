import assert from "node:assert/strict";
import { loadProtocols } from "../../tools/protocols.js";
import { assertPixels, assertSamePicture, cleared, digole, draw } from "./support.js";

describe("Digole syntax", () => {
  it("skips filler without an error", async () => {
    const display = await draw(`00 00 0D 0A " U" 28 04 "Running in 115Kbps mode\\n" "DDP" 00 00 "DMC" "D" wait 4100`);
    assert.deepEqual([display.count(), display.commands, display.errors], [1, 3, []]);
  });

  it("takes ESC and a number for the letters", async () => {
    const letters = `"SC" 1C "SF" 0A "TP" 01 01 "TTHi\\0" "FR" 00 00 03 03 "EDIM1" 09 00 01 01 E0 "RPNXYI" "SFF" 000000`;
    const numbers = `1B07 1C 1B0A 0A 1B18 01 01 1B01 "Hi\\0" 1B0F 00 00 03 03 1B24 "1" 09 00 01 01 E0 1B2C "I" 1B0A "F" 000000`;
    const [expected, actual] = [await draw(letters), await draw(numbers)];
    assertSamePicture(actual, expected);
    assert.deepEqual([actual.reply, actual.messages], ["ffffffff", expected.messages]);
  });

  it("has a command for each of the manual's 61 numbers", async () => {
    const digoleProtocol = (await loadProtocols()).digole;
    const aliases = digoleProtocol.topics.flatMap(({ commands }) =>
      commands.map(({ code }) => digoleProtocol.alias!(code)),
    );
    const numbers = new Set(aliases.filter(Boolean).map((alias) => parseInt(alias!.split(" ")[1], 16)));
    assert.deepEqual([numbers.size, Math.min(...numbers), Math.max(...numbers)], [61, 1, 61]);
    const samples = ["TT", "SF", "DP", "CS", "INV", "FLMRD", "TRANS", "VIDEO"].map(digoleProtocol.alias!);
    assert.deepEqual(
      samples,
      [1, 10, 20, 30, 40, 50, 60, 61].map((number) => `1b ${number.toString(16)}`),
    );
  });

  it("consumes exactly the parameters of commands for other glass", async () => {
    const others = [`"CTC" "L"`, `"FSC" "L"`, `"STCRCLCLCC" "L"`, `"SLCD4CLC" "L"`, `"SLCD2" A6 "CLCLCLC" "L"`];
    const bare = [`"SLCD0"`, `"SLCD" 02`, `"SLCD3" wait 100`];
    const display = await draw([...others, ...bare].map((command, x) => `${command} "DP" 0${x} 00`).join(" "));
    assertPixels(display, `########.`);
    assert.deepEqual(display.errors, []);
  });
});

describe("Digole configuration", () => {
  for (const [ending, command] of Object.entries({
    "CR LF": `"SB115200\\r\\n"`,
    "00": `"SB115200\\0"`,
    silence: `"SB115200"`,
    "four bytes": `"SB" 0001C200`,
  })) {
    it(`SB ended by ${ending} changes the rate`, async () => {
      const display = await draw(`${command} wait 100 baud 115200 "DP" 00 00`);
      assert.deepEqual([display.count(), display.hardware.line.deviceBaud, display.errors], [1, 115200, []]);
    });
  }

  it("SB is ready for the new rate a millisecond after its last byte", async () => {
    const display = await cleared();
    for (const [x, command] of [`"SB115200\\r\\n"`, `"SB115200\\0"`, `"SB" 0001C200`].entries()) {
      await display.send(`wait 100 ${command} wait 1 baud 115200 "DP" 0${x} 00 "SB9600" wait 100 baud 9600`);
    }
    assertPixels(display, `###.`);
  });

  it("SB refuses an impossible rate, and is forgotten at power-off", async () => {
    const display = await draw(`"SB12\\r\\n" "SB57600" wait 100 reboot`);
    assert.deepEqual([display.hardware.line.deviceBaud, display.errors.length], [9600, 1]);
  });

  it("SI2CA and SPIMD are stored", async () => {
    const { session, errors } = await digole(`"SI2CA" 34 "SPIMD2" "SPIMD" 04 "SI2CA" 80 reboot`);
    const stored = [session.settings.get("digole.i2cAddress"), session.settings.get("digole.spiMode")];
    assert.deepEqual([...stored, errors.length], [0x34, 2, 2]);
  });

  it("DOUT drives the board's outputs", async () => {
    const { pins, board } = (await digole(`"DOUT" 05`)).hardware;
    assert.deepEqual(
      board.outputs.map((pin) => pins.level(pin)),
      [true, false, true],
    );
  });

  it("MCD and MDT reach the panel, and drawing stays right afterwards", async () => {
    const send = (opcode: string, data: string) => `"MCD" ${opcode} ${data.replace(/\w\w/g, `"MDT" $& `)}`;
    const raw = `${send("2A", "00020002")} ${send("2B", "00000000")} ${send("2C", "F800")}`;
    assertPixels(await draw(`"DP" 00 00 ${raw} "SC" 1C "DP" 00 00`), `G.R.`);
  });

  it("MCD cannot reach the one-time-programmable memory", async () => {
    const unlock = `"MCD" F0 "MDT" C3 "MCD" F0 "MDT" 96`;
    const display = await draw(`${unlock} "MCD" D0 "MDT" 01 "MDT" 02 "MCD" D1 "MDT" 55 "DP" 00 00`);
    assert.ok(display.errors.length >= 2);
    assertPixels(display, `#.`);
  });
});

describe("Digole power", () => {
  const brightness = ({ hardware }: Awaited<ReturnType<typeof cleared>>) =>
    Math.round(100 * hardware.pins.pwm(hardware.board.backlight).duty);

  it("BL is a percentage, with 1 as fully on", async () => {
    const display = await cleared();
    for (const [level, expected] of [
      ["32", 50],
      ["00", 0],
      ["01", 100],
      ["05", 5],
      ["FF", 100],
    ] as const) {
      await display.send(`"BL" ${level}`);
      assert.equal(brightness(display), expected);
    }
  });

  for (const [off, on] of [
    [`"SOO" 00`, `"SOO" 01`],
    [`"DNALL"`, `00`],
  ]) {
    it(`${off} goes dark, and ${on} brings picture and brightness back`, async () => {
      const display = await cleared();
      await display.send(`"BL" 28 "DP" 00 00 ${off} wait 5000`);
      assert.deepEqual([display.count(), brightness(display)], [0, 0]);
      await display.send(on);
      assert.deepEqual([display.count(), brightness(display)], [1, 40]);
    });
  }

  it("DNMCU keeps the screen, and the command that wakes it runs", async () => {
    assertPixels(await draw(`"DP" 00 00 "DNMCU" wait 5000 "DP" 01 00`), `##.`);
  });

  it("PENIRQ follows the finger while the module sleeps", async () => {
    const display = await cleared({ board: "pico-lcdwiki-capacitive" });
    const { pins, board } = display.hardware;
    const levels = [];
    for (const step of [`"CS1" "DNALL" wait 1000`, `touch 5 5`, `release`, `"DNMCU" wait 1000 touch 5 5`]) {
      await display.send(step);
      levels.push(pins.level(board.host.penDown));
    }
    assert.deepEqual([levels, display.count()], [[true, false, true, false], 0]);
  });

  it("DLY waits in quarters of a second, for longer than the watchdog would", async () => {
    const display = await cleared();
    const start = display.hardware.now();
    await display.send(`"DLY" 0C "RDEP" 0000 0001`);
    assert.equal(Math.floor((display.hardware.line.replies[0].time - start) / 250_000), 12);
  });
});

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
});
