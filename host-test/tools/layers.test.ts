import assert from "node:assert/strict";
import { ESLint } from "eslint";
import { root } from "../../build/paths.js";

describe("the lint of imports", () => {
  const eslint = new ESLint({ cwd: root });
  const refusals = async (filePath: string, code: string) => {
    const [{ messages }] = await eslint.lintText(code, { filePath });
    return messages.filter(({ ruleId }) => ruleId === "polypanel/layers").length;
  };

  for (const [file, code] of [
    ["protocols/dwin/a.ts", 'import "../digole/pen.js"'],
    ["protocols/dwin/a.ts", 'import "../load.js"'],
    ["protocols/dwin/a.ts", 'import "board"'],
    ["protocols/dwin/a.ts", 'import type { Pin } from "../../drivers/boards/board.js"'],
    ["protocols/dwin/a.ts", 'type Pin = import("../../drivers/boards/board.js").Pin'],
    ["protocols/dwin/a.ts", 'export * from "../clever/index.js"'],
    ["protocols/dwin/a.ts", 'import("../clever/index.js")'],
    ["protocols/dwin/a.ts", 'Modules.importNow("protocols/clever/index")'],
    ["protocols/decoder/a.ts", 'import "../dwin/index.js"'],
    ["protocols/decoder/a.ts", 'import "../../drivers/link/link.js"'],
    ["graphics/a.ts", 'import "../protocols/decoder/decoder.js"'],
    ["graphics/a.ts", 'import "../system/device.js"'],
    ["storage/a.ts", 'import "../graphics/canvas.js"'],
    ["storage/a.ts", 'import "../drivers/clock.js"'],
    ["drivers/a.ts", 'import "../protocols/protocol.js"'],
    ["system/device.ts", 'import "../protocols/topway/index.js"'],
    ["main.ts", 'import "./tools/settings.js"'],
    ["main.ts", 'import "./fonts/code-pages.js"'],
    ["main.ts", 'import "fs"'],
    ["main.ts", 'import "zod"'],
    ["build/a.ts", 'import "../tools/boards.js"'],
    ["tools/a.ts", 'import "../host-test/support/display.js"'],
    ["tools/models/a.ts", 'import "../session.js"'],
    ["tools/simulator/page/a.ts", 'import "node:fs"'],
  ]) {
    it(`refuses ${code} in ${file}`, async () => assert.equal(await refusals(file, code), 1));
  }

  it("lets a protocol use its own files, the decoder, the device and graphics", async () => {
    const names = [
      "../memory.js",
      "../../decoder/command.js",
      "../../../system/device.js",
      "../../../graphics/color.js",
    ];
    const code = names.map((name) => `import "${name}";`).join("\n");
    assert.equal(await refusals("protocols/topway/pages/a.ts", code), 0);
  });
});
