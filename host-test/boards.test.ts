import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Board } from "../drivers/boards/board.js";
import { boardNames, loadBoard, parseBoard } from "../tools/boards.js";
import { InputError } from "../tools/input-error.js";
import { digole } from "./support/display.js";

const text = (name: string) => readFileSync(`drivers/boards/${name}.json`, "utf8");

/** Edits may leave anything in a file. */
type Edit = (file: ReturnType<typeof JSON.parse>) => void;

function edited(name: string, edit: Edit): Board {
  const file = JSON.parse(text(name));
  edit(file);
  return parseBoard(file, "mine.json");
}

function refuses(load: () => unknown, message: RegExp): void {
  assert.throws(load, (error) => {
    assert.ok(error instanceof InputError, String(error));
    assert.match(error.message, message);
    assert.doesNotMatch(error.message, /\n/);
    return true;
  });
}

describe("board files", () => {
  let folder: string;
  before(() => (folder = mkdtempSync(join(tmpdir(), "boards-"))));
  after(() => rmSync(folder, { recursive: true }));

  function saved(contents: string | Buffer): string {
    writeFileSync(join(folder, "mine.json"), contents);
    return join(folder, "mine.json");
  }

  it("ships boards that pass their own checks, under their own names, each with its wiring documented", () => {
    const manual = readFileSync("docs/boards.md", "utf8");
    assert.equal(boardNames().length, 8);
    for (const name of boardNames()) {
      assert.equal(loadBoard(name).name, name);
      assert.ok(manual.includes(`\`${name}\``), name);
    }
  });

  it("defaults to a Pico with a readable panel at 62.5 MHz, touch and four switches", () => {
    const { chip, panel, touch, switches } = loadBoard();
    assert.deepEqual([chip, panel.writeHertz, touch.controller, switches.length], ["rp2040", 62.5e6, "xpt2046", 4]);
    assert.notEqual(panel.in, -1);
  });

  it("needs only the chip, the panel and a UART, and then keeps within the datasheet's clocks", () => {
    const panel = { bus: 0, clock: 2, out: 3, in: null, select: 5, dataCommand: 6 };
    const host = { uart: { bus: 0, transmit: 0, receive: 1 } };
    const board = loadBoard(saved(JSON.stringify({ chip: "rp2040", panel, host })));
    assert.deepEqual([board.name, board.panel.in, board.buzzer, board.touch], ["mine", -1, -1, undefined]);
    assert.ok(board.panel.writeHertz <= 1e9 / 66 && board.panel.readHertz <= 1e9 / 150);
  });

  it("reads a file the same with a byte-order mark, UTF-16 or CRLF", () => {
    const windows = text("pico").replaceAll("\n", "\r\n");
    const forms = [
      "\ufeff" + windows,
      Buffer.from("\ufeff" + windows, "utf16le"),
      Buffer.from("\ufeff" + windows, "utf16le").swap16(),
      Buffer.from(windows, "utf16le"),
    ];
    for (const form of forms) assert.deepEqual(loadBoard(saved(form)), loadBoard("pico"));
  });

  it("names an unknown board, a missing file, and the line of broken JSON", () => {
    refuses(() => loadBoard("pcio"), /no board is called "pcio".* pico,/);
    refuses(() => loadBoard("nowhere/mine.json"), /nowhere\/mine.json: no such file/);
    refuses(() => loadBoard(saved('{\n"chip": "rp2040"\n"panel": {}}')), /mine.json:3: not valid JSON/);
    refuses(() => loadBoard(saved(Buffer.from('{\n"name": "caf\xe9"}', "latin1"))), /mine.json:2: not UTF-8/);
  });

  const mistakes: [board: string, edit: Edit, message: RegExp][] = [
    ["pico", (b) => delete b.panel.clock, /panel.clock: missing/],
    ["pico", (b) => delete b.host.uart, /host.uart: missing/],
    ["pico", (b) => (b.touch.controller = "gt912"), /touch.controller: must be xpt2046, ft6336 or gt911/],
    ["pico", (b) => (b.buzzer = "GP20"), /buzzer: must be a GPIO number/],
    ["pico", (b) => (b.panel.dc = 3), /panel: .*"dc"/],
    ["pico", (b) => (b.panel.writeHertz = 40), /panel.writeHertz: must be from 2000000/],
    ["pico", (b) => (b.buzzer = 14), /panel.dataCommand and buzzer both use GPIO 14/],
    ["pico", (b) => (b.touch.select = 13), /panel.select and touch.select both use GPIO 13/],
    ["pico", (b) => (b.panel.out = 24), /panel.out: GPIO 24 cannot be SPI1 TX \(use 11, 15, 27\)/],
    ["pico", (b) => (b.host.uart.bus = 1), /GPIO 1 cannot be UART1 RX \(use 5, 9, 21, 25\)/],
    ["pico", (b) => (b.host.i2c.bus = 1), /GPIO 0 cannot be I2C1 SDA \(use 2, 6, 10, 14, 18, 22, 26\)/],
    ["pico", (b) => (b.outputs = [30]), /outputs.0: GPIO 30 does not exist/],
    ["pico", (b) => (b.buzzer = 25), /backlight \(GPIO 9\) and buzzer \(GPIO 25\) share PWM slice 4/],
    ["pico", (b) => (b.touch.in = 24), /panel.in and touch.in are both on SPI1/],
    ["pico", (b) => delete b.host.spi, /host.spiJumper needs host.spi/],
    ["esp32", (b) => (b.host.spi.bus = 2), /panel and host.spi cannot both use SPI2/],
    ["esp32", (b) => (b.panel.bus = 1), /panel.bus must be 2 or 3/],
    ["esp32", (b) => (b.backlight = 34), /backlight: GPIO 34 is input-only/],
    ["esp32", (b) => (b.switches = [39]), /switches.0: GPIO 39 has no pull-up/],
    ["esp32", (b) => (b.panel.writeHertz = 80e6), /json: panel.in: GPIO 35 cannot run above 40 MHz \(use 12\)$/],
    ["esp32", (b) => (b.pwm = 6), /pwm: GPIO 6 belongs to the ESP32's flash/],
  ];
  for (const [name, edit, message] of mistakes) {
    it(`names the mistake: ${message.source.replaceAll("\\", "")}`, () => refuses(() => edited(name, edit), message));
  }

  it("lets an active buzzer share a PWM slice, and touch read on a bus whose panel is write-only", () => {
    assert.equal(edited("pico", (b) => Object.assign(b, { buzzer: 25, activeBuzzer: true })).buzzer, 25);
    assert.equal(edited("pico", (b) => delete b.panel.in).touch.in, 12);
  });
});

describe("the awkward modules", () => {
  const trace = `"CL" "SC" E0 "FR" 01 01 02 02 "RPNXYC" wait 400 touch 300 100 release "SC" 03 "DP" 04 01`;
  for (const [board, trait] of [
    ["wt32-sc01", "no MISO"],
    ["pico-lcdwiki-resistive", "a slow chip select"],
    ["52pi-ep-0172", "inverted glass"],
    ["sunton-3248s035r", "touch on the panel's bus"],
  ]) {
    it(`${board}, with ${trait}, draws before and after a touch`, async () => {
      const display = await digole(trace, { board });
      assert.deepEqual([display.pixel(2, 2), display.pixel(4, 1), display.count(0)], [0xf800, 0x001f, 480 * 320 - 5]);
      assert.deepEqual([display.reply, display.errors], ["012c0064", []]);
    });
  }
});
