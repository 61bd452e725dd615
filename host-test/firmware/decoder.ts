// A made-up protocol with every kind of field, framed as `topway.packet` says. Each command answers what it was given.
import board from "board";
import type { Board } from "../../drivers/boards/board.js";
import { Link } from "../../drivers/link/link.js";
import { declare, type Declare } from "../../protocols/decoder/command.js";
import { Decoder } from "../../protocols/decoder/decoder.js";
import * as field from "../../protocols/decoder/fields.js";
import { closeFrame, openFrame, reply, replyFrom } from "../../protocols/decoder/reply.js";
import { CRC_HIGH, CRC_LOW, LENGTH, TAILED_FRAME } from "../../protocols/decoder/syntax.js";
import { PAYLOAD } from "../../storage/source.js";
import { mountStore } from "../../storage/store.js";
import { announceReady } from "../../system/diagnostics.js";
import { Scheduler } from "../../system/scheduler.js";
import { Settings } from "../../system/settings.js";
import { delay } from "../../system/time.js";

const command: Declare<undefined> = declare;
const echo = (_: undefined, ...values: number[]) => reply(`(${values.join()})`);
const echoPayload = (_: undefined, ...values: number[]) => replyFrom(PAYLOAD, 0, values[values.length - 1]);

const commands = [
  command("01", "", [field.byte, field.signedByte, field.word, field.signedWord, field.wordLowFirst], echo),
  command("02", "", [field.triple, field.long], echo),
  command("03", "", [field.byte], echo),
  command("03", "", [field.word], echo),
  command("04", "", [field.byte, field.counted(2)], echoPayload),
  command("05", "", [field.string(4)], echoPayload),
  command("06", "", [field.rest(2)], echoPayload),
  command("07", "", [field.word, field.streamed((length) => length)], (_, __, data) => replyFrom(data, 0, 2)),
  command("08", "", [], () => {
    openFrame(0x08, 2);
    reply("OK");
    closeFrame();
  }),
  command("09", "", [], (nothing) => (nothing as unknown as { missing(): void }).missing()),
  command("0A", "", [field.word, field.streamed((length) => length)], () => delay(400)),
];

const withLength = { ...TAILED_FRAME, header: [0xaa, LENGTH, LENGTH], uncounted: 3 };
const frames = {
  basic: TAILED_FRAME,
  length: withLength,
  crc: { ...withLength, trailer: [0xcc, 0x33, CRC_LOW, CRC_HIGH] },
};

mountStore();
const settings = Settings.load();
const syntax = { ...frames[settings.get("topway.packet")], longest: 64, timeout: 1000, acknowledgement: "+" };
const decoder = new Decoder();
const scheduler = new Scheduler();
new Link((board as Board).host, settings);
decoder.load(
  {
    topics: [{ title: "", commands }],
    codes: "hex",
    syntax: () => syntax,
    open: () => {},
    reject: (_, fault) => reply(`[${fault}]`),
  },
  settings,
);
decoder.setSyntax(syntax);
announceReady();
for (;;) {
  scheduler.run();
  decoder.runLink();
}
