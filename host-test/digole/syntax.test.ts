import assert from "node:assert/strict";
import { loadProtocols } from "../../tools/protocols.js";
import { assertPixels, assertSamePicture, draw } from "./support.js";

const screen = (size: string) => ({ settings: { screen: size } });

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

  it("numbers the 61 commands as the manual does, ten to a row", async () => {
    const numbered = `
      TT ETB ETP ETO ESC SI2CA SC SB SD SF
      SSS SUF SOO SLP FR LN LT DC DIM DP
      DR DSS DOUT TP BL TRT GP CL CC CS
      CT MA MCD MDT DM EDIM FS WREP RDEP INV
      DNALL DNMCU SLCD RPNXY TUCHC RDBAT RDAUX RDTMP FLMER FLMRD
      FLMWR FLMCS BGC DWWIN RSTDW WINCL SPIMD FTOB DLY TRANS
      VIDEO`;
    const { topics, alias } = (await loadProtocols()).digole;
    const codes = topics.flatMap(({ commands }) => commands.map(({ code }) => code));
    for (const [index, name] of numbered.trim().split(/\s+/).entries()) {
      const code = codes.includes(name) ? name : codes.find((other) => other.slice(0, -1) === name);
      assert.deepEqual(
        [...Buffer.from(alias!(code!)!.replaceAll(" ", ""), "hex").subarray(0, 2)],
        [0x1b, index + 1],
        name,
      );
    }
  });

  it("waits four seconds inside a command, and then drops it", async () => {
    const display = await draw(`"DP" 00 wait 3900 00 "DP" 01 wait 4100 "DP" 02 00`);
    assertPixels(display, `#.#`);
    assert.deepEqual(display.messages, ["an unfinished command was dropped"]);
  });

  it("takes FF F0 as 495 unless a side of the screen is above 510", async () => {
    const trace = `"GP" FF F0 00 "DP" 00 00`;
    const [plain, long] = [await draw(trace, screen("510x340")), await draw(`${trace} "DP" 00 00`, screen("340x511"))];
    assert.deepEqual([plain.commands, long.commands], [3, 3]);
  });
});
