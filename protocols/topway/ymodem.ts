import { readByte, readBytes, readText, SCRATCH, SCRATCH_SIZE, stage } from "../../storage/source.js";
import { now, since } from "../../system/time.js";
import { replyNumber } from "../decoder/reply.js";
import { closeStream, openStream } from "../decoder/stream.js";

const SHORT_BLOCK = 0x01;
const LONG_BLOCK = 0x02;
const END_OF_FILE = 0x04;
const ACK = 0x06;
const NAK = 0x15;
const CANCEL = 0x18;
/** "C" asks for the next file or its data, with CRCs. */
const INVITE = 0x43;

// In milliseconds.
const WAIT_FOR_SENDER = 200_000;
const WAIT_FOR_BLOCK = 3000;
const WAIT_FOR_BYTE = 1000;
/** A pause this long ends a garbled block. */
const QUIET = 100;

const MOST_TRIES = 10;
const SHORT_SIZE = 128;
const LONG_SIZE = 1024;
/** A block's number and its complement come before the data, and the CRC after it. */
const FRAMING = 4;
const MOST_SIZE_DIGITS = 16;

const crcOf = native<(bytes: Uint8Array) => number>("xs_topway_crc_xmodem");

export interface FileHeader {
  path: string;
  size: number;
}

function nextByte(silence: number): number {
  const byte = readByte(openStream(1, silence), 0);
  closeStream();
  return byte;
}

function skipUntilQuiet(): void {
  openStream(2 * (1 + LONG_SIZE + FRAMING), QUIET);
  closeStream();
}

/** Receives a batch of files. A block is acknowledged when the next is wanted, so the sender waits for the flash. */
export class YmodemReceiver {
  readonly #frame = new Uint8Array(LONG_SIZE + FRAMING);
  #unread: Uint8Array = this.#frame.subarray(0, 0);
  #expected = 0;
  /** What asks for the expected block again. */
  #prompt = INVITE;
  #begun = false;

  /** The next file's name and size, or nothing at the end of the batch. */
  nextFile(): FileHeader | undefined {
    this.#expected = 0;
    this.#prompt = INVITE;
    let block;
    // The last file's end comes again if its acknowledgement was lost.
    for (let tries = 0; !(block = this.#receive(INVITE, this.#begun)); tries++) {
      if (tries === MOST_TRIES) throw new Error("the sender does not go on to the next file");
      replyNumber(ACK, 1);
    }
    this.#begun = true;
    if (!block[0]) return;

    stage(block.subarray(0, SCRATCH_SIZE));
    const path = readText(SCRATCH, 0, SCRATCH_SIZE);
    const size = parseInt(readText(SCRATCH, path.length + 1, MOST_SIZE_DIGITS), 10);
    if (!(size >= 0)) throw new Error("the sender does not give the file's size");
    this.#unread = block.subarray(0, 0);
    return { path, size };
  }

  /** The file's next bytes: at least one, and at most `limit`. They last until the next call. */
  read(limit: number): Uint8Array {
    const unread = (!this.#unread.length && this.#nextBlock(false)) || this.#unread;
    this.#unread = unread.subarray(limit);
    return unread.subarray(0, limit);
  }

  /** Call it once the file has been read. */
  finishFile(): void {
    if (this.#nextBlock(true)) throw new Error("the file is longer than the sender said");
    replyNumber(ACK, 1);
  }

  /** Call it once the files are safe: this tells the sender that it has succeeded. */
  finishBatch(): void {
    replyNumber(ACK, 1);
  }

  /** Stops the sender, and drops what it has on the way. */
  cancel(): void {
    if (!this.#begun) return;
    replyNumber(CANCEL * 0x01010101, 4);
    skipUntilQuiet();
  }

  #nextBlock(mayEnd: boolean): Uint8Array | undefined {
    const afterHeader = this.#prompt === INVITE;
    if (afterHeader) replyNumber(ACK, 1);
    const block = this.#receive(afterHeader ? INVITE : ACK, mayEnd);
    this.#prompt = NAK;
    return block;
  }

  /** Sends a byte, and returns the expected block's data, or nothing at the end of a file if that may come now. */
  #receive(answer: number, mayEnd: boolean): Uint8Array | undefined {
    const start = now();
    for (let tries = 0; this.#begun ? tries < MOST_TRIES : since(start) < WAIT_FOR_SENDER; tries++) {
      replyNumber(answer, 1);
      answer = this.#prompt;
      const kind = nextByte(WAIT_FOR_BLOCK);
      if (kind < 0) continue;
      if (kind === END_OF_FILE && mayEnd) return;
      if (kind === CANCEL && nextByte(WAIT_FOR_BYTE) === CANCEL) {
        skipUntilQuiet();
        throw new Error("the sender cancelled");
      }
      const block =
        kind === SHORT_BLOCK || kind === LONG_BLOCK
          ? this.#readBlock(kind === LONG_BLOCK ? LONG_SIZE : SHORT_SIZE)
          : undefined;
      if (!block) {
        skipUntilQuiet();
        continue;
      }
      const behind = (this.#expected - this.#frame[0]) & 0xff;
      if (behind > 1) throw new Error("a block is out of sequence");
      if (behind === 0) {
        this.#expected++;
        return block;
      }
      // The sender missed our acknowledgement. After a header, it also waits to be invited.
      if (answer === INVITE) replyNumber(ACK, 1);
      else answer = ACK;
    }
    throw new Error(this.#begun ? "the sender has stopped, or its blocks are garbled" : "no sender began");
  }

  #readBlock(size: number): Uint8Array | undefined {
    const frame = this.#frame.subarray(0, size + FRAMING);
    readBytes(openStream(frame.length, WAIT_FOR_BYTE), 0, frame);
    const sound = closeStream() && frame[0] + frame[1] === 0xff && crcOf(frame.subarray(2)) === 0;
    return sound ? frame.subarray(2, size + 2) : undefined;
  }
}
