import assert from "node:assert/strict";
import type { Box, ElementJson, ProjectJson } from "../../tools/topway/schema.js";
import { boot, type Display } from "../support/display.js";
import { times } from "../support/fuzz.js";
import { hex, OK, packet } from "../support/topway.js";
import { blocksOf, END_OF_BATCH, UPLOAD } from "../support/ymodem.js";
import { conversation } from "./conversation.js";
import { assetsOf, BLUE, compile, GREEN, N16, N32, RED, reported, STR, tap } from "./projects.js";

const BACKLIGHT = "0xFFFF21";

describe("starting a Topway project", () => {
  let display: Display;
  const { accepts, refuses, reads } = conversation(() => display);
  const start = async (projects: Record<string, ProjectJson>) =>
    (display = await boot("topway", { assets: await assetsOf(projects) }));

  it("E1 starts another until the next reset, and keeps the VPs that it does not set", async () => {
    await start({
      THMT: { pages: [{ background: "#f00" }] },
      THMT09: { variables: { level: { address: N16, initial: 7 } }, pages: [{ id: 5, background: "#00f" }] },
    });
    await accepts("82 00080000 02 0001 0002", "E1 09");
    assert.equal(display.count(BLUE), 480 * 320);
    await reads("32", "32 0005");
    await reads("83 00080000 02", "83 00080000 02 0007 0002");
    await display.send(packet("EE AA55A55A"), "wait 500");
    assert.equal(display.count(RED), 480 * 320);
  });

  it("starts the default one after an upload", async () => {
    await start({ THMT: { pages: [{}] }, THMT01: { pages: [{}] } });
    await accepts("E1 01");
    const { bytes } = await compile({ pages: [{ background: "#0f0" }] });
    for (const piece of [UPLOAD, ...blocksOf("project", bytes), END_OF_BATCH]) await display.send(piece);
    assert.equal(display.count(GREEN), 480 * 320);
  });

  it("takes its code page and country, which are 12 and 1 unless it says", async () => {
    await start({ THMT: { pages: [{}] }, THMT01: { codePage: 7, country: 3, pages: [{}] } });
    await reads("3C 00FFFF30", "3C 00FFFF30 0C");
    await reads("3C 00FFFF31", "3C 00FFFF31 01");
    await accepts("E1 01");
    await reads("3C 00FFFF30", "3C 00FFFF30 07");
    await reads("3C 00FFFF31", "3C 00FFFF31 03");
  });

  it("takes its touch reports", async () => {
    const pages: ProjectJson["pages"] = [{ elements: [{ type: "key", box: [0, 0, 40, 40], report: "up" }] }];
    await start({
      THMT: { pages },
      THMT01: { touchReport: "down", pages },
      THMT02: { touchReport: "up", pages },
      THMT03: { touchReport: "none", pages },
    });
    const reports = [packet("78 0000 00"), packet("73 0001 0002"), packet("72 0001 0002"), ""];
    for (const [project, report] of reports.entries()) {
      assert.equal(await display.send(packet(`E1 0${project}`), tap(1, 2)), OK + report);
    }
  });

  it("runs the first page's actions after its touch reports and registers are set", async () => {
    const project: ProjectJson = {
      variables: { light: { address: BACKLIGHT, initial: 40 } },
      pages: [{ onShow: [{ do: "add", vp: BACKLIGHT, value: -1, report: true }] }],
    };
    await start({ THMT: { ...project, touchReport: "none" }, THMT01: project });
    assert.equal(display.reply, "");
    await reads("3C 00FFFF21", "3C 00FFFF21 27");
    assert.equal(await display.send(packet("E1 01")), reported(BACKLIGHT, "27") + OK);
  });

  it("forgets the host's colours, of which it holds 128", async () => {
    const box: Box = [0, 0, 50, 24];
    const numbers = times(120, (): ElementJson => ({ type: "number", box, vp: N32 }));
    const strings = times(9, (): ElementJson => ({ type: "string", box, vp: STR }));
    await start({ THMT: { pages: [{ elements: [...numbers, ...strings] }] } });
    await accepts(...times(120, (id) => `7F 01 0000 ${hex(id, 1)} 00 F800`));
    await accepts(...times(8, (id) => `7F 00 0000 ${hex(id, 1)} 00 F800`), "7E 00 0000 07 00 001F");
    await refuses("7F 00 0000 08 00 F800");
    assert.equal(display.count(RED), 50 * 24);
    await accepts("E1 00", "7E 00 0000 08 00 F800");
    assert.equal(display.count(RED), 0);
  });
});
