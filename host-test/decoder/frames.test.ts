import assert from "node:assert/strict";
import { crc } from "../support/crc.js";
import { runModule, type Display, type DisplayOptions } from "../support/display.js";

const open = (packet: string, options?: DisplayOptions) =>
  runModule("host-test/firmware/decoder.ts", { settings: { "topway.packet": packet, baud: 921600 }, ...options });
const answer = async (display: Display, trace: string) =>
  Buffer.from(await display.send(trace), "hex").toString("latin1");
const TAIL = "CC33C33C";
const frame = (body: string) => `AA ${body} ${TAIL} `;

describe("decoder", () => {
  describe("with a trailer", () => {
    let display: Display;
    before(async () => (display = await open("basic")));
    const gives = (title: string, trace: string, expected: string) =>
      it(title, async () => assert.equal(await answer(display, trace), expected));

    gives(
      "reads each kind of number",
      frame("01 FF FF FFFE FFFE 0102") + frame("02 FFFFFF 80000000"),
      "(255,-1,65534,-2,513)+(16777215,-2147483648)+",
    );
    gives("tells forms apart by their length", frame("03 01") + frame("03 0102"), "(1)+(258)+");
    gives("takes a trailer for data where the length is known", frame(`04 02 ${TAIL}`), "\xcc3\xc3<+");
    gives("limits a string", frame(`05 "abcd" 00`) + frame(`05 "abcde" 00`), "abcd+[layout]");
    gives("wants whole items in the rest", frame(`06 "abcd"`) + frame(`06 "abc"`) + frame("06"), "abcd+[layout]+");
    gives(
      "consumes a stream that the handler leaves unread",
      frame("07 0009") + `"ab" ${frame("03 01")}` + frame("03 02"),
      "ab+(2)+",
    );
    gives(
      "reports an unknown command and noise once each",
      frame("7F AA AA 01") + "01 02 03" + frame("03 05"),
      "[unknown][noise](5)+",
    );
    gives("goes on after a script error", frame("09") + frame("03 05"), "[refused](5)+");
    gives("finds a good frame that ends a cut one", "AA 03" + frame("03 07"), "[cut-off](7)+");
    gives("finds a good frame that a long cut one hides", "AA 04 10" + frame("03 07"), "[cut-off](7)+");
    gives(
      "waits through a pause, up to its time-out",
      `AA 03 wait 900 01 ${TAIL} AA 03 wait 1100 ${frame("03 02")}`,
      "(1)+[cut-off](2)+",
    );
    gives("gives up on a frame that is too long", `AA 06 ${"00".repeat(200)} ${frame("03 02")}`, "[length](2)+");
  });

  it("checks a length, and puts one in replies", async () => {
    const display = await open("length");
    assert.equal(await display.send(frame("0005 08")), "aa0007084f4bcc33c33c2b");
    assert.equal(
      await answer(display, frame("0005 03 01") + frame("0008 03 010203") + frame("0006 03 09")),
      "[length][layout](9)+",
    );
  });

  it("checks a CRC, and puts one in replies", async () => {
    const display = await open("crc");
    assert.equal(crc(Buffer.from("123456789").toString("hex")), "374b");
    assert.equal(await display.send(`AA 0005 08CC33 ${crc("08cc33")}`), `aa0007084f4bcc33${crc("084f4bcc33")}2b`);
    assert.equal(await answer(display, `AA 0005 08CC33 0000`), "[checksum]");
  });

  it("counts an overrun, and still skips exactly the payload that suffered it", async () => {
    const display = await open("basic", { tolerate: true });
    const lookalikes = frame("03 01").repeat(5000);
    const said = await answer(display, frame(`0A ${(7 * 5000).toString(16)}`) + lookalikes + frame("03 02"));
    assert.equal(said, "[refused](2)+");
    assert.ok(display.lostBytes >= 7 * 5000 - 16384);
    assert.match(display.messages[0], /overrun/);
  });
});
