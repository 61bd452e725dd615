import { GREETING } from "../../system/control/terms.js";

const LENGTH_SIZE = 2;
const CRC_SIZE = 4;
/** No frame's length starts with a byte this high, and all that a protocol sends unasked does. */
const LEAST_REPORT = 0x20;

/** Takes the control channel's answers out of the display's replies, since one screenshot would fill the log. */
export class ControlFilter {
  #recent = "";
  #inSession = false;
  #length: number[] = [];
  #left = 0;

  constructor(private readonly onSession: () => void) {}

  /** Returns the bytes that are the protocol's. */
  pass(bytes: Uint8Array): Uint8Array {
    const kept: number[] = [];
    for (const byte of bytes) {
      if (this.#inSession && this.#isFramed(byte)) continue;
      this.#inSession = false;
      kept.push(byte);
      this.#recent = (this.#recent + String.fromCharCode(byte)).slice(-GREETING.length);
      if (this.#recent !== GREETING) continue;
      kept.splice(-GREETING.length);
      [this.#inSession, this.#length, this.#left] = [true, [], 0];
      this.onSession();
    }
    return Uint8Array.from(kept);
  }

  /** The protocol has the line again. */
  endSession(): void {
    this.#inSession = false;
  }

  #isFramed(byte: number): boolean {
    if (this.#left > 0) this.#left--;
    else if (this.#length.length === 0 && byte >= LEAST_REPORT) return false;
    else if (this.#length.push(byte) === LENGTH_SIZE) {
      this.#left = Buffer.from(this.#length.splice(0)).readUInt16BE() + CRC_SIZE;
    }
    return true;
  }
}
