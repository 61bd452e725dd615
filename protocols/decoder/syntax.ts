// What a header or trailer may hold besides literal bytes.

/** A byte of the length; two of them come high byte first. */
export const LENGTH = 256;
/** The low byte of the sum of all bytes before it. */
export const SUM = 257;
/** CRC-16/MODBUS of the bytes between the header and it. */
export const CRC_LOW = 258;
export const CRC_HIGH = 259;

/** What surrounds a protocol's commands. */
export interface Syntax {
  /** Up to four items each. Without them, commands follow one another and bytes that start none are filler. */
  readonly header?: readonly number[];
  readonly trailer?: readonly number[];
  /** Whether bytes between frames are no error either. */
  readonly filler?: boolean;
  /** How many bytes of a frame its length leaves out. */
  readonly uncounted?: number;
  /** The longest frame, in bytes. */
  readonly longest?: number;
  /** Milliseconds of silence after which an unfinished command is dropped; 0 for never. */
  readonly timeout: number;
  /** Whether F0 to FF after an escape announce a third byte. */
  readonly longEscapes?: boolean;
  /** Sent after each command from the host that ran without throwing. */
  readonly acknowledgement?: string;
}

/** The frame that Topway and DWIN share. */
export const TAILED_FRAME = { header: [0xaa], trailer: [0xcc, 0x33, 0xc3, 0x3c] };
