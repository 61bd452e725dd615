import assert from "node:assert/strict";
import { boot, type Display } from "../support/display.js";
import { times } from "../support/fuzz.js";
import { hex, OK, packet, packets, REFUSED } from "../support/topway.js";
import { conversation } from "./conversation.js";

/** As docs/topway.md states it. */
const PAGE_LIMIT = 160;

describe("Topway variables", () => {
  let display: Display;
  beforeEach(async () => (display = await boot("topway")));

  const { accepts, refuses, reads } = conversation(() => display);

  it("writes and reads each kind of number, at both ends of its range", async () => {
    for (const [write, read, addresses, value] of [
      ["3D", "3E", ["00080000", "0008FFFE", "0009FFFE"], "FFFB"],
      ["44", "45", ["00020000", "0002FFFC"], "FFFE1DC0"],
      ["48", "49", ["00030000", "0003FFF8"], "8102030405060708"],
    ]) {
      for (const address of addresses) {
        await reads(`${read} ${address}`, `${read} ${"0".repeat(value.length)}`);
        await accepts(`${write} ${address} ${value}`);
        await reads(`${read} ${address}`, `${read} ${value}`);
      }
    }
  });

  it("writes strings of 0 to 127 bytes, each replacing the whole of the last", async () => {
    const longest = `"${"x".repeat(123)}" CC33C33C`;
    await accepts(`42 0001FF80 ${longest} 00`, '42 0001FF00 "Hello" 00', '42 0001FF00 "Hi" 00');
    await reads("43 0001FF80", `43 ${longest} 00`);
    await reads("43 0001FF00", '43 "Hi" 00');
    await refuses(`42 0001FF00 "${"y".repeat(128)}" 00`);
    await reads("43 0001FF00", '43 "Hi" 00');
  });

  it("drops what follows a string's zero, and refuses a string without one", async () => {
    await accepts(
      '42 00000080 "ab" 00 "cd" 00',
      '42 00000100 "ab" 00',
      "42 00000100 00 00",
      '46 00000180 0001 "e" 00 00',
    );
    await reads("43 00000080", '43 "ab" 00');
    await reads("43 00000100", "43 00");
    await reads("43 00000180", '43 "e" 00');
    const answer = await display.send(packets('42 00000080 "cut"', "43 00000080"));
    assert.equal(answer, REFUSED + packet('43 "ab" 00') + OK);
  });

  it("fills exactly the VPs that it is told to", async () => {
    await accepts("3F 0008007C 0003 0007", "47 00020004 0001 01020304", "4A 00030008 0001 0102030405060708");
    await reads("83 0008007A 05", "83 0008007A 05 0000 0007 0007 0007 0000");
    await reads("83 00020000 03", "83 00020000 03 00000000 01020304 00000000");
    await reads("83 00030008 02", "83 00030008 02 0102030405060708 0000000000000000");
    await accepts('46 00000100 0002 "a" 00');
    await reads("43 00000180", '43 "a" 00');
    await reads("43 00000200", "43 00");
  });

  it("fills every whole range at once, and then changes single VPs in them", async () => {
    await accepts("3F 00080000 8000 1234", "47 00020000 4000 89ABCDEF", "4A 00030000 2000 0123456789ABCDEF");
    await accepts('46 00000000 0400 "all" 00', "3D 00088000 0001");
    await reads("83 00087FFE 03", "83 00087FFE 03 1234 0001 1234");
    await reads("3E 0008FFFE", "3E 1234");
    await reads("45 0002FFFC", "45 89ABCDEF");
    await reads("49 0003FFF8", "49 0123456789ABCDEF");
    await reads("43 0001FF80", '43 "all" 00');
  });

  it("takes the size of successive values from their address", async () => {
    await accepts("82 00080020 04 0001 CC33 C33C 0708", "82 00090000 01 0102", "82 00020000 02 00000001 CC33C33C");
    await reads("3E 00080024", "3E C33C");
    await reads("3E 00090000", "3E 0102");
    await reads("45 00020004", "45 CC33C33C");
  });

  it("refuses a misaligned or out-of-range address or count, and changes nothing", async () => {
    await refuses("3D 00080001 FFFF", "44 00020002 FFFFFFFF", "48 00030004 FFFFFFFFFFFFFFFF", '42 00000040 "a" 00');
    await refuses("3D 00020000 FFFF", "3D 000A0000 FFFF", "3D 01080000 FFFF", "3D FF080000 FFFF", '42 00020000 "a" 00');
    await refuses("3E 00080001", "45 00030000", "49 00020000", "43 00000001", "83 00000000 01", "83 0002FFFC 02");
    await refuses(
      "3F 0008FFFE 0002 FFFF",
      "47 0002FFFC 0002 FFFFFFFF",
      "3F 00080000 0000 FFFF",
      '46 0001FF80 0002 "a" 00',
    );
    await refuses("82 0008FFFE 02 FFFF FFFF", "82 00080001 01 FFFF", "82 00060000 01 FFFF", "82 00080000 00");
    await refuses(
      "4D 00080000 0001 FFFF",
      "4D 0007FFFE 0002 FFFF FFFF",
      "4E 00060001 0001 FFFF",
      "4E 00060000 0000 FFFF",
    );
    await refuses("3B 00FFFE00 01", "3C 01FFFF00");
    await reads("83 00080000 02", "83 00080000 02 0000 0000");
    await reads("3E 0008FFFE", "3E 0000");
    await reads("83 00020000 02", "83 00020000 02 00000000 00000000");
    await reads("45 0002FFFC", "45 00000000");
    await reads("43 0001FF80", "43 00");
    assert.equal(display.messages[0], "the N16 address 0x080001 is not a multiple of 2");
  });

  it("refuses data past the stated limit, keeps what it has, and takes more once room is given back", async () => {
    const write = (page: number, value: number) => `3D ${hex(0x80000 + 128 * page, 4)} ${hex(value, 2)}`;
    const fitting = Array.from({ length: PAGE_LIMIT - 1 }, (_, page) => write(page, page + 1));
    await accepts(...fitting);
    await refuses(write(400, 9), '42 00000080 "a" 00');
    assert.match(display.messages[0], /full/);
    await reads("3E 00080080", "3E 0002");
    await accepts(write(1, 7), "5F 20", write(0, 0), write(400, 9), "3F 00080000 8000 0005", '42 00000080 "a" 00');
  });

  it("takes three pages at most for a fill, however it lies", async () => {
    const spare = 3;
    await accepts(...times(PAGE_LIMIT - 1 - spare, (page) => `44 ${hex(0x20000 + 128 * page, 4)} ${hex(page + 1, 4)}`));
    await accepts("3F 00080002 7FFE 1234");
    await reads("83 0008FFFC 02", "83 0008FFFC 02 1234 0000");
  });

  it("94 counts in VPs of each size", async () => {
    await accepts("47 00020000 0003 01020304", "4A 00030000 0003 1112131415161718");
    await accepts("94 00 00000000 00020000 0002", "94 00 00000009 00030000 0001");
    await reads("91 00000000 0012", "91 01020304 01020304 FF 1112131415161718 FF");
    await refuses("94 00 00000000 00080000 0000", "94 00 00000000 00080000 8001");
  });

  it("forgets VPs at a reset, and restores them from a backup", async () => {
    await accepts("82 00080000 03 0001 0002 0003", '42 00000080 "kept" 00');
    await accepts("94 00 00000010 00080000 0002", "94 00 003FFF80 00000080 0001");
    assert.equal(await display.send(packet("EE AA55A55A"), "wait 500"), OK);
    await reads("3E 00080000", "3E 0000");
    await reads("91 0000000F 0006", "91 FF 0001 0002 FF");
    await accepts("94 01 00000010 00080002 0002", "94 01 003FFF80 00000100 0001");
    await reads("83 00080000 04", "83 00080000 04 0000 0001 0002 0000");
    await reads("43 00000100", '43 "kept" 00');
    await refuses("94 02 00000000 00080000 0001", "94 00 003FFFFF 00080000 0001", "94 00 00000000 00040000 0001");
  });

  it("keeps the clock through a reset, but not through a power cut", async () => {
    await accepts("9C 18 02 1D 0D 25 0A");
    await display.send(packet("EE AA55A55A"), "wait 500");
    await reads("9B", "9B 18 02 1D 0D 25 0A");
    await display.send("reboot");
    await reads("9B", "9B 00 01 01 00 00 00");
  });

  it("backs up and restores a whole range", async () => {
    await accepts("3F 00080000 8000 0007", "3D 0008FFFE 0009", "94 00 00000000 00080000 8000", "3F 00080000 8000 0000");
    await accepts("94 01 00000000 00080000 8000");
    await reads("83 0008FFFC 02", "83 0008FFFC 02 0007 0009");
  });

  it("ends a string restored from unwritten flash after 127 bytes", async () => {
    await accepts("94 01 00001000 00000000 0002");
    await reads("43 00000000", `43 ${"FF".repeat(127)} 00`);
  });

  it("keeps the user flash through a power cut, and rewrites it without an erase", async () => {
    await accepts("90 0003FFFA 0006 00 CC33C33C 00", "90 0003FFFA 0001 A5", `90 00000000 0400 ${"5A".repeat(1024)}`);
    await display.send("reboot");
    await reads("91 0003FFF9 0007", "91 FF A5 CC33C33C 00");
    await reads("91 00000000 0400", `91 ${"5A".repeat(1024)}`);
    await refuses(
      "90 0003FFFF 0002 0102",
      "90 00000000 0000",
      `90 00000000 0401 ${"00".repeat(1025)}`,
      "91 00040000 0001",
      "91 00000000 0401",
      "91 00000000 0000",
      "91 FFFFFFFF 0001",
    );
  });
});
