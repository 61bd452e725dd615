import assert from "node:assert/strict";
import { crc } from "../support/crc.js";
import { boot, topway } from "../support/display.js";
import { hex, OK, packet, packets, REFUSED } from "../support/topway.js";

const READY = '30 "Topway HMT Ready" 00';

const withLength = (body: string) => `aa${hex(packet(body).length / 2 - 1, 2)}${packet(body).slice(2)}`;
const withCrc = (body: string) => withLength(body).slice(0, -4) + crc(packet(body).slice(2, -4));

describe("Topway packets", () => {
  it("answers the handshake and the version, each before its :>", async () => {
    const display = await topway("AA 30 CC 33 C3 3C  AA 31 CC 33 C3 3C");
    assert.equal(display.reply, packet(READY) + OK + packet('31 "6.12" 00') + OK);
    assert.deepEqual([display.commands, display.messages], [2, []]);
  });

  it("are checked here with CRC-16/MODBUS, low byte first", () => {
    assert.equal(crc(Buffer.from("123456789").toString("hex")), "374b");
  });

  for (const [kind, frame] of Object.entries({ basic: packet, length: withLength, crc: withCrc })) {
    it(`takes and sends ${kind} packets, with the tail as data and at the greatest size`, async () => {
      const display = await boot("topway", { settings: { "topway.packet": kind } });
      assert.equal(await display.send(frame("30")), frame(READY) + OK);
      assert.equal(
        await display.send(frame("44 00020000 CC33C33C"), frame("45 00020000")),
        OK + frame("45 CC33C33C") + OK,
      );
      const values = "CC33C33C AA30CC33".repeat(255);
      assert.equal(await display.send(frame(`82 00030000 FF ${values}`)), OK);
      assert.equal(await display.send(frame("83 00030000 FF")), frame(`83 00030000 FF ${values}`) + OK);
      assert.equal(await display.send(frame(`4D 00060000 0400 ${"CC33C33C".repeat(512)}`)), OK);
      assert.equal(await display.send(frame("3E 00080001"), frame("01")), REFUSED + REFUSED);
      await display.send(frame("E0 55AA5AA5 07 81 00"));
      assert.equal(await display.send("touch 300 20 release"), frame("73 012C 0014"));
    });
  }

  it("neither runs nor answers a packet with a wrong CRC or length", async () => {
    const display = await boot("topway", { settings: { "topway.packet": "crc" } });
    const write = withCrc("3D 00080000 1234");
    assert.equal(await display.send(write.replace("1234", "1235"), write.replace("000b", "000a")), "");
    assert.equal(await display.send(withCrc("3E 00080000")), withCrc("3E 0000") + OK);
    assert.equal(display.errors.length, 2);
  });

  it("sends neither :> nor !> with topway.ack off", async () => {
    const display = await topway(packets("3D 00080001 0001", "3D 00080000 0002", "3E 00080000"), {
      settings: { "topway.ack": "off" },
    });
    assert.equal(display.reply, packet("3E 0002"));
    assert.deepEqual(
      display.errors.map(({ offset }) => offset),
      [0],
    );
  });

  it("answers a whole bad packet with !>, and noise or a cut-off packet with nothing", async () => {
    const display = await boot("topway");
    assert.equal(await display.send(packets("5F", "5F 01 02", "E2 55AA5AA4")), REFUSED.repeat(3));
    assert.equal(await display.send('"boot noise"', packet("32")), packet("32 0000") + OK);
    assert.equal(await display.send("AA 3D 00 08", packet("30"), "wait 100"), packet(READY) + OK);
  });

  it("drops an unfinished packet after topway.timeout seconds", async () => {
    const display = await boot("topway", { settings: { "topway.timeout": 1 } });
    assert.equal(await display.send("AA 3D 00 08 00 00  wait 900  00 01 CC 33 C3 3C"), OK);
    assert.equal(await display.send("AA 3D 00 08 00 00  wait 1100  00 02 CC 33 C3 3C"), "");
    assert.equal(await display.send(packet("3E 00080000")), packet("3E 0001") + OK);
  });

  it("gives up on a bitmap's data after the same time", async () => {
    const display = await boot("topway", { settings: { "topway.timeout": 1 } });
    const reply = await display.send(packet("4B 00040000 00000020"), "55 wait 1100", packet("30"));
    assert.equal(reply, REFUSED + packet(READY) + OK);
  });

  it("does not take a packet that follows a second of silence for the rest of a cut one", async () => {
    const display = await boot("topway");
    assert.equal(await display.send("AA 3D 00080000 wait 1100", packet("32")), packet("32 0000") + OK);
    assert.equal(await display.send(packet("3E 00080000")), packet("3E 0000") + OK);
  });

  it("waits for ever with no timeout", async () => {
    assert.equal((await topway("AA 3D 00 08 00 00  wait 30000  00 01 CC 33 C3 3C")).reply, OK);
  });
});
