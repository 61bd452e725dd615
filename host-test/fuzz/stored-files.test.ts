// Damaged files with good checksums, as a careless tool would upload them, used through each protocol.
import assert from "node:assert/strict";
import { HEADER_PAGES } from "../../protocols/topway/pages/format.js";
import { encodeFont } from "../../tools/assets/font-format.js";
import { loadAssets } from "../../tools/assets/load.js";
import { encodePicture } from "../../tools/assets/picture.js";
import { imageOf, photograph } from "../assets/samples.js";
import * as clever from "../clever/packets.js";
import { boot, type DisplayOptions, type Protocol } from "../support/display.js";
import { bytesOf, frames, KEY, picture, words } from "../support/dwin.js";
import { glyph, u8glibFont } from "../support/fonts.js";
import { EDGES, fuzz, times, type Random } from "../support/fuzz.js";
import { hex, packet } from "../support/topway.js";
import { assertAlive, PROBES } from "./probes.js";
import { trafficFor } from "./traffic.js";

function bootWith(protocol: Protocol, files: (readonly [string, Uint8Array])[], settings?: DisplayOptions["settings"]) {
  const assets = { files: new Map(files) };
  // A stored MCD may rightly break the panel's rules.
  const options = { sanitize: true, flowControl: true, tolerate: protocol === "digole" };
  return boot(protocol, { ...options, assets, settings: { baud: 921600, ...settings } });
}

const coordinate = (random: Random) => (random.below(5) ? random.below(200) : random.pick(EDGES) & 0xffff);
const place = (random: Random, count = 2) => words(...times(count, () => coordinate(random)));
const screen = (random: Random) => ({ screen: random.pick(["native", "native", "800x480", "240x160"]) });
const tap = (x: number, y: number) => `touch ${x} ${y} release`;

describe("damaged pictures", () => {
  const sound = [
    encodePicture(imageOf(150, 6, (x, y) => [x * 9, y * 40, x & 48, x % 7 ? 255 : x])),
    encodePicture(imageOf(300, 3, (x) => [x & 192, 0, 0, x & 32 ? 255 : 0])),
    encodePicture(photograph(20, 20)),
  ];
  const pictures = (random: Random) =>
    times(40, (id) => [`asset/picture/${id}`, random.damage(random.pick(sound))] as const);

  fuzz("do Clever's layers no harm", async (random) => {
    const display = await bootWith("clever", pictures(random), screen(random));
    for (let id = 0; id < 40; id++) {
      const [x, y] = [random.below(200), random.below(150)];
      await display.send(
        clever.graphic(random.pick([0, 1, 3, 0x11, 0x13]), x, y, id),
        clever.eraseIcons(x, y, x + 9, y + 9),
      );
    }
    assert.ok(display.commands > 50);
    await assertAlive(display, PROBES.clever);
  });

  fuzz("do DWIN's cuts and checksums no harm", async (random) => {
    const display = await bootWith("dwin", pictures(random), screen(random));
    for (let id = 0; id < 40; id++) {
      const cut = `${hex(id, 1)} ${words(random.below(9), random.below(3))} ${place(random, 4)}`;
      await display.send(frames(`7B ${hex(id, 1)}`, `${random.pick(["71", "9C", "9D"])} ${cut}`));
    }
    assert.ok(display.commands > 20);
    await assertAlive(display, PROBES.dwin);
  });
});

describe("damaged fonts", () => {
  const glyphs = [glyph("A", "#+. +#+ .+#"), glyph("B", "########+ #.......#"), glyph("C", "# # # #", { bottom: -1 })];
  const packed = (random: Random) => {
    const face = { ascent: 4, descent: 1, glyphs: [...glyphs, glyph("啊", "#+ +#")] };
    return random.damage(encodeFont(face, random.pick([1, 2, 4]), random.pick([[], ["gbk"]])));
  };

  fuzz("do DWIN's text no harm, at any size and in any encoding", async (random) => {
    const display = await bootWith(
      "dwin",
      times(16, (id) => [`asset/font/${id}`, packed(random)]),
      screen(random),
    );
    for (let count = 0; count < 96; count++) {
      const style = [count % 16, (random.below(4) << 6) | random.below(6), random.below(12)];
      await display.send(`AA 98 ${place(random)}`, style, `FFFF 001F 41 42 43 B0A1 0041 554A CC33C33C`);
    }
    assert.ok(display.commands > 20);
    await assertAlive(display, PROBES.dwin);
  });

  fuzz("do Clever's text no harm", async (random) => {
    const display = await bootWith(
      "clever",
      // Slot 0 keeps the built-in font, so that some text runs even if every file is refused.
      times(7, (id) => [`asset/font/${id + 1}`, packed(random)]),
      screen(random),
    );
    for (let count = 0; count < 16; count++) {
      const style = { font: count % 8, background: random.pick([-1, 9]) };
      await display.send(clever.text(random.pick([0, 1, 3, 0x13]), random.below(200), 20, "ABC\xb0\xa1", style));
    }
    assert.ok(display.commands > 0);
    await display.send(clever.eraseIcons(0, 0, 100, 40));
    await assertAlive(display, PROBES.clever);
  });

  fuzz("do Digole's text no harm, from a section or from the flash", async (random) => {
    const display = await bootWith("digole", [], screen(random));
    for (let count = 0; count < 40; count++) {
      const font = random.below(3) ? random.damage(u8glibFont(random.pick([0, 1, 2]), 4, 1, glyphs)) : packed(random);
      if (count % 2) await display.send(`"SUF" 00 ${hex(font.length, 2)}`, font, `"SF" C8`);
      else await display.send(`"FLMWR" 000000 ${hex(font.length, 3)}`, font, `"SFF" 000000`);
      await display.send(`"SD" 0${random.below(4)} "TP" 01 01 "TTABC\\r\\nD\\0" "ETB" "TRT"`);
    }
    assert.ok(display.commands > 200);
    await assertAlive(display, PROBES.digole);
  });
});

describe("a damaged Topway project", () => {
  let sound: Buffer;
  before(async () => {
    const { files } = await loadAssets("examples/topway-thermostat/assets");
    sound = Buffer.from(files.get("asset/THMT/project")!);
  });

  /** Most of the file is pictures and fonts, so this aims at what the pages are and point to. */
  function damaged(random: Random): Buffer {
    const bytes = Buffer.from(sound);
    const word = (at: number) => sound.readUInt32LE(at);
    for (let faults = 1 + random.below(60); faults > 0; faults--) {
      const page = word(HEADER_PAGES + 4 + 4 * random.below(word(HEADER_PAGES)));
      let at = random.below(50) ? page + 4 * random.below(5 + 16 * word(page)) : 4 * (1 + random.below(8));
      while (word(at) > 64 && word(at) < sound.length - 128 && random.below(3)) at = word(at) + 4 * random.below(12);
      random.damage(bytes.subarray(at, at + 4), 1).copy(bytes, at);
    }
    return bytes;
  }

  fuzz("survives touches, drags and writes on each page", async (random) => {
    const files = times(2, (index) => [`asset/THMT0${index + 1}/project`, damaged(random)] as const);
    const display = await bootWith("topway", files);
    for (const project of [1, 2]) {
      await display.send(packet(`E1 0${project}`));
      for (let page = 0; page < sound.readUInt32LE(HEADER_PAGES); page++) {
        await display.send(packet(`70 ${hex(page, 2)}`));
        for (let count = 0; count < 10; count++) {
          const somewhere = () => `touch ${random.below(480)} ${random.below(320)}`;
          const write = packet(`3D 0008 ${hex(2 * random.below(12), 2)} ${place(random, 1)}`);
          await display.send(write, somewhere(), random.below(3) ? "" : somewhere(), "release");
        }
      }
      await assertAlive(display, PROBES.topway);
    }
  });
});

describe("Digole's stored commands", () => {
  /** A wait for a person or for a minute is no fault, but would hide what follows. SLCD looks ahead. */
  const WAITS = /^(RPNXY[WC]|TUCHC|DLY|DN|SLCD)/;

  async function prepare(random: Random) {
    const settings = { "digole.firmware": random.pick(["3.0", "3.2", "4.0"]), ...screen(random) };
    const traffic = await trafficFor(random, { protocol: "digole", ...settings }, [WAITS], "storage");
    const commands = () => {
      const body = Buffer.from(times(1 + random.below(15), () => traffic.damaged()).flat()).subarray(0, 2000);
      return random.below(3) ? body : Buffer.concat([bytesOf(words(body.length)), body]);
    };
    return { display: await bootWith("digole", [], settings), commands };
  }

  fuzz("run as sets that call one another, and leave the flash as it was", async (random) => {
    const { display, commands } = await prepare(random);
    for (let set = 0; set < 8; set++) {
      const bytes = Buffer.concat([commands(), Buffer.from("FLMCS"), Buffer.of(0, 16 * random.below(8), 0)]);
      await display.send(`"FLMWR" ${hex(set << 12, 3)} ${hex(bytes.length, 3)}`, bytes);
    }
    const { operations } = display.hardware.flash;
    for (let set = 0; set < 8; set++) await display.send(`"FLMCS" ${hex(set << 12, 3)}`);
    await assertAlive(display, PROBES.digole);
    assert.equal(display.hardware.flash.operations, operations);
  });

  fuzz("never keep the display from starting", async (random) => {
    const { display, commands } = await prepare(random);
    for (let count = 0; count < 3; count++) {
      const bytes = random.below(6) ? commands() : random.bytes(1024);
      const length = bytesOf(words(bytes.length));
      const current = display.session.settings.get("digole.firmware") === "4.0";
      await display.send(`"SSS"`, current ? length : length.reverse(), bytes, "reboot");
      await assertAlive(display, PROBES.digole);
    }
  });
});

describe("DWIN's configuration files", () => {
  fuzz("survive touches, keys, icons and command groups when damaged", async (random) => {
    const traffic = await trafficFor(random, { protocol: "dwin" }, [/^(E0|E4)/], "storage");
    const id = () => random.pick([0, 1, 2, 3, 0xfe00, 0xff00]);
    const code = () => random.pick([7, 0xf000, 0xf001, 0xf3ff, 0xff00]);
    const area = () => `${words(random.below(99), random.below(99))} ${place(random)}`;
    const records = (count: number, make: () => string) => random.damage(bytesOf(times(count, make).join("")));
    const step = () => {
      const body = traffic.command().slice(1, -4).slice(0, 126);
      return Buffer.concat([Buffer.of(random.below(3), body.length, ...body)], 128).toString("hex");
    };
    const libraries = {
      0x1a: random.bytes(random.below(600)),
      0x1b: records(
        40,
        () => `${words(random.below(3), random.below(4), id(), id())} ${area()} ${place(random)} ${words(code())}`,
      ),
      0x1c: records(128, step),
      0x1d: records(20, () => `${words(id())} ${area()}`),
      0x1e: records(40, () => `${words(random.below(3))} ${area()} ${words(id(), id(), code())}`),
    };
    const display = await bootWith("dwin", [
      ...times(3, (number) => [`asset/picture/${number}`, picture(120, 90, (x) => x * number)] as const),
      ...Object.entries(libraries).map(([number, bytes]) => [`asset/font/${number}`, bytes] as const),
    ]);
    for (let count = 0; count < 12; count++) {
      const mode = `E0 ${KEY} 00 07 ${hex(random.below(256), 1)}`;
      await display.send(frames(mode, `99 ${place(random)} ${words(random.below(22))}`, `9A 0${random.below(3)}`));
      await display.send(tap(random.below(150), random.below(150)), `press ${1 + random.below(4)} release`);
    }
    assert.ok(display.commands > 12);
    await assertAlive(display, PROBES.dwin);
  });
});
