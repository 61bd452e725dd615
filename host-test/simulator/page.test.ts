import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { PNG } from "pngjs";
import { loadExamples } from "../../tools/examples.js";
import { scratchFolder } from "../support/command-line.js";
import { eventually, pyserial, type RunningSimulator, startSimulator } from "../support/simulator.js";

const OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

function findChromium(): string {
  const folders = process.env.PATH!.split(path.delimiter);
  const places = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => path.join(folder, name)),
  );
  return (
    process.env.CHROMIUM ?? places.find(existsSync) ?? assert.fail("install Chromium, or set CHROMIUM to its path")
  );
}

describe("the simulator's page", () => {
  const at = scratchFolder();
  const complaints: string[] = [];
  let simulator: RunningSimulator;
  let browser: Browser;
  let page: Page;

  const host = (text: string, replyLength = 0) => pyserial(simulator.serial, Buffer.from(text, "latin1"), replyLength);
  const logged = (kind: string, text: string | RegExp) =>
    page.locator(`#log .${kind}`, { hasText: text }).last().waitFor();
  const summary = (text: string) => page.locator("#summary", { hasText: text }).waitFor();
  const pixel = (x: number, y: number) => () =>
    page.evaluate(`[...glass.getContext("2d").getImageData(${x}, ${y}, 1, 1).data.slice(0, 3)]`);
  const tab = (name: string) => page.getByRole("tab", { name }).click();
  const typeTrace = async (trace: string) => {
    await tab("Trace");
    await page.fill("#trace-text", trace);
    await page.getByRole("button", { name: "Send" }).click();
  };
  const apply = async (settings: Record<string, string>) => {
    await tab("Settings");
    for (const [name, value] of Object.entries(settings)) await page.selectOption(`[name="${name}"]`, value);
    await page.getByRole("button", { name: "Apply" }).click();
  };

  before(async () => {
    simulator = await startSimulator(at("tty"));
    browser = await chromium.launch({ executablePath: findChromium(), args: OFFLINE });
    page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(60_000);
    page.on("pageerror", ({ message }) => complaints.push(message));
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    await page.goto(simulator.page);
  });
  afterEach(() => assert.deepEqual(complaints.splice(0), []));
  after(async () => {
    await browser?.close();
    await simulator?.stop();
  });

  it("opens on a demo, which gives way to a host", async () => {
    await summary("example: digole");
    await page.locator("#log .command").first().waitFor();
    await host("CLSC\xe0FR\x0a\x0a\x14\x14");
    await summary("board: pico");
    await eventually(pixel(20, 20), [255, 0, 0]);
    assert.deepEqual(await pixel(21, 21)(), [0, 0, 0]);
    await logged("command", /FR.*=10 .*=10 .*=20 .*=20/);
  });

  it("shows a host's text as text", async () => {
    await host("TT<img src=x onerror=alert(1)>\0");
    await logged("command", '"<img src=x onerror=alert(1)>"');
    assert.equal(await page.locator("#log img").count(), 0);
  });

  it("makes the mouse a finger, however short the click", async () => {
    const report = host("RPNXYW", 4);
    await logged("command", "RPNXYW");
    const { width } = (await page.locator("#glass").boundingBox())!;
    await page.click("#glass", { position: { x: (300.5 * width) / 480, y: (100.5 * width) / 480 } });
    const reply = await report;
    const [x, y] = [reply.readUInt16BE(0), reply.readUInt16BE(2)];
    assert.ok(Math.abs(x - 300) <= 1 && Math.abs(y - 100) <= 1, `the touch was at ${x}, ${y}`);
    await logged("reply", /01 2[BCD] 00 6[345]/);
  });

  it("dims the glass with the backlight, but not the screenshot", async () => {
    await host("CLSC\x1cFR\x00\x00\x05\x05BL\x00");
    await eventually(() => page.evaluate("getComputedStyle(glass).filter"), "brightness(0)");
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#screenshot")]);
    const { width, height, data } = PNG.sync.read(readFileSync(await download.path()));
    assert.deepEqual([width, height, ...data.subarray(0, 3)], [480, 320, 0, 255, 0]);
  });

  it("plays a typed trace, names the line of a mistake, and can stop one", async () => {
    await typeTrace('"CL"\nwait soon');
    await page.locator("#mistake", { hasText: "trace:2: wait takes milliseconds" }).waitFor();
    await typeTrace(`reboot "CL" "SC" 03 "DP" 07 08 wait 3600000 "CL"`);
    await eventually(pixel(7, 8), [0, 0, 255]);
    assert.ok(await page.isHidden("#mistake"));
    await page.click("#stop");
    await page.locator("#stop").waitFor({ state: "hidden" });
    assert.deepEqual(await pixel(7, 8)(), [0, 0, 255]);
  });

  it("refuses a bad setting, and turns the glass for a good one", async () => {
    await tab("Settings");
    await page.fill("[name=baud]", "fast");
    await apply({});
    await page.locator("#mistake", { hasText: "baud must be from" }).waitFor();
    await page.fill("[name=baud]", "9600");
    await apply({ protocol: "dwin", rotation: "90" });
    await summary("dwin115200 baud");
    await eventually(() => page.evaluate("[glass.width, glass.height]"), [320, 480]);
  });

  it("shows the buzzer, and errors", async () => {
    const sounded = page.locator("#buzzer.on").waitFor();
    await host("\xaa\x01\xcc\x33\xc3\x3c\xaa\x79\xc8\xcc\x33\xc3\x3c");
    await sounded;
    await logged("error", "unsupported command 0x01");
    await page.locator("#buzzer:not(.on)").waitFor();
  });

  it("has the switches", async () => {
    await apply({ protocol: "clever" });
    await summary("clever");
    // Any answer shows that the boot is over: a switch held during it would bring the default settings.
    await host("\x01\x0f\x02\x04\x32\x01\x00\x00\x00\x00\x00\x00\x0a\x53\x0d", 1);
    await page.getByRole("button", { name: "SW3" }).click();
    await logged("reply", "40 43");
  });

  it("lists the examples, and plays one without touching the user's display", async () => {
    await tab("Examples");
    const names = loadExamples().map(({ name }) => name);
    assert.deepEqual(await page.locator("#examples strong").allTextContents(), names);
    await page.locator("#examples button", { hasText: "dwin" }).click();
    await summary("example: dwin");
    await eventually(() => page.evaluate("glass.width"), 480);
    await page.click("#leave");
    await summary("clever");
    await eventually(() => page.evaluate("glass.width"), 320);
  });
});
