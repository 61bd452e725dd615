import assert from "node:assert/strict";
import { runModule } from "./support/display.js";

describe("the stand-alone XS host", () => {
  it("collects garbage while arrays have holes", async () => {
    const display = await runModule("host-test/firmware/sparse-arrays.ts");
    assert.deepEqual(display.messages, ["4095 4095"]);
  });
});
