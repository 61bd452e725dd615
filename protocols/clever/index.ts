import { loadBuiltInFonts } from "../../graphics/text/font.js";
import type { Device } from "../../system/device.js";
import { replyNumber } from "../decoder/reply.js";
import { LENGTH, SUM, type Syntax } from "../decoder/syntax.js";
import type { Protocol } from "../protocol.js";
import { drawing } from "./drawing.js";
import { hardware } from "./hardware.js";
import { openLayers } from "./housekeeping.js";
import { startReports } from "./reports.js";

const ACK = "\x06";
const NAK = 0x15;

/** Its length is one byte. Over SPI, the same packet has a header that is two bytes shorter. */
const LONGEST_PACKET = 255;

/** A host waits for its answer, so a packet that has stopped short is refused soon. */
const TIMEOUT = 200;

const UART: Syntax = {
  header: [0x01, LENGTH, 0x02, 0x04],
  trailer: [0x0a, SUM, 0x0d],
  longest: LONGEST_PACKET,
  timeout: TIMEOUT,
  acknowledgement: ACK,
};

/** The host polls a busy flag, with bytes between the frames, instead of reading ACK and NAK. */
const SPI: Syntax = {
  header: [0x31, 0x04],
  trailer: [0x0a, 0x00, 0x0d],
  filler: true,
  longest: LONGEST_PACKET - 2,
  timeout: TIMEOUT,
};

const clever: Protocol<Device> = {
  topics: [drawing, hardware],
  codes: "hex",
  syntax: (_settings, link) => (link === "spi" ? SPI : UART),
  open(device) {
    loadBuiltInFonts();
    openLayers();
    return device;
  },
  start: startReports,
  reject({ link }, fault) {
    if (fault !== "noise" && link.kind !== "spi") replyNumber(NAK, 1);
  },
};

export default clever;
