import { BLACK, WHITE } from "../../graphics/color.js";
import { BUILT_IN, LATIN_1, selectScaledFont, setEncoding } from "../../graphics/text/font.js";
import { drawText, moveTextTo, OPAQUE, setTextColors, setTextLayout, setTextTurn } from "../../graphics/text/text.js";
import {
  BUNDLE_CRC_SIZE,
  BUNDLE_HEADER_SIZE,
  BUNDLE_MAGIC,
  BUNDLE_VERSION,
  SETTINGS_ENTRY,
} from "../../storage/bundle-format.js";
import { ASSETS } from "../../storage/names.js";
import { readText, SCRATCH, SCRATCH_SIZE, stage } from "../../storage/source.js";
import { abandonSet, append, beginFile, commitFile, commitSet, freeBytes, removeInSet } from "../../storage/store.js";
import { messageOf } from "../../system/diagnostics.js";
import { parseJson } from "../../system/json.js";
import { parseSetting, type SettingKey, Settings, type StoredSettings } from "../../system/settings.js";
import { PROJECT_FILE, PROJECT_MAGIC } from "./pages/format.js";
import { checkedName, storedName } from "./paths.js";
import type { SmartLcd } from "./smart-lcd.js";
import { type FileHeader, YmodemReceiver } from "./ymodem.js";

const LONGEST_SETTINGS = 1024;
const LETTER_WIDTH = 12;
const LETTER_HEIGHT = 24;

const crc32 = native<(before: number, bytes: Uint8Array) => number>("xs_topway_crc32");

/** One file of the batch, read from start to end. */
class Incoming {
  left: number;
  crc = 0;
  readonly #receiver: YmodemReceiver;

  constructor(receiver: YmodemReceiver, size: number) {
    this.#receiver = receiver;
    this.left = size;
  }

  take(length: number, use: (piece: Uint8Array) => void): void {
    if (length < 0 || length > this.left) throw new Error("an entry runs past the end of the bundle");
    for (const end = this.left - length; this.left > end;) {
      const piece = this.#receiver.read(Math.min(this.left - end, SCRATCH_SIZE));
      this.left -= piece.length;
      this.crc = crc32(this.crc, piece);
      use(piece);
    }
  }

  bytes(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    let filled = 0;
    this.take(length, (piece) => {
      bytes.set(piece, filled);
      filled += piece.length;
    });
    return bytes;
  }

  /** Big-endian; one of four bytes is signed. */
  number(size: number): number {
    return this.bytes(size).reduce((value, byte) => (value << 8) | byte, 0);
  }

  text(length: number): string {
    let text = "";
    this.take(length, (piece) => (text += textOf(piece)));
    if (text.length < length) throw new Error("a name or setting in the bundle holds a zero byte");
    return text;
  }

  /** Adds a file to the set, from `head` and the next bytes. */
  store(name: string, length: number, head?: Uint8Array): void {
    if (length > freeBytes()) throw new Error(`${name} has ${length} bytes, and only ${freeBytes()} are free`);
    const draft = beginFile(name, true);
    if (head) append(draft, head);
    this.take(length, (piece) => append(draft, piece));
    commitFile(draft);
  }
}

function textOf(bytes: Uint8Array): string {
  return readText(SCRATCH, 0, stage(bytes));
}

function settingsIn(json: string): unknown {
  try {
    return parseJson(json);
  } catch {
    throw new Error("the bundle's settings are unreadable");
  }
}

/** A bundle replaces every asset. Its magic has been read. */
function unpackBundle(file: Incoming, size: number, settings: StoredSettings): void {
  if (file.number(4) !== BUNDLE_VERSION) throw new Error("the bundle is of another version");
  if (file.number(4) !== size) throw new Error("the bundle is not whole");
  removeInSet(ASSETS);
  while (file.left > BUNDLE_CRC_SIZE) {
    const name = file.text(file.number(1));
    const length = file.number(4);
    if (name !== SETTINGS_ENTRY) file.store(checkedName(name), length);
    else if (length > LONGEST_SETTINGS) throw new Error("the bundle's settings are too long");
    else Object.assign(settings, settingsIn(file.text(length)));
  }
  if (file.crc !== file.number(BUNDLE_CRC_SIZE)) throw new Error("the bundle is damaged");
  for (const key in settings) settings[key] = parseSetting(key, settings[key]);
}

/** The name of a file that is no bundle. One that would take a project's place must be a project. */
function plainName(path: string, head: Uint8Array): string {
  const name = storedName(path);
  const isProject = head.reduceRight((word, byte) => (word << 8) | byte, 0) === PROJECT_MAGIC;
  if (name.endsWith(`/${PROJECT_FILE}`) && !isProject) throw new Error(`${path} is not a compiled project`);
  return name;
}

function receiveFile(receiver: YmodemReceiver, { path, size }: FileHeader, settings: StoredSettings): void {
  const file = new Incoming(receiver, size);
  const head = file.bytes(Math.min(size, BUNDLE_MAGIC.length));
  if (size >= BUNDLE_HEADER_SIZE && textOf(head) === BUNDLE_MAGIC) unpackBundle(file, size, settings);
  else file.store(plainName(path, head), file.left, head);
  receiver.finishFile();
}

function announce({ device: { canvas } }: SmartLcd, message: string): void {
  canvas.unscaled(() => {
    canvas.clear(BLACK);
    selectScaledFont(BUILT_IN, 0, LETTER_WIDTH, LETTER_HEIGHT);
    setEncoding(LATIN_1, 0);
    setTextColors(WHITE, BLACK, OPAQUE);
    setTextLayout(0, 0, 0);
    setTextTurn(0, 0, 0);
    moveTextTo((canvas.width - LETTER_WIDTH * message.length) >> 1, (canvas.height - LETTER_HEIGHT) >> 1);
    drawText(SCRATCH, 0, stage(message));
  });
}

/** Receives a batch by YMODEM. Its files and settings take effect together, once the whole batch has come. */
export default function upload(lcd: SmartLcd): void {
  const receiver = new YmodemReceiver();
  const brought: StoredSettings = {};
  const { settings } = lcd.device;
  let newSettings = false;
  lcd.withScreen(() => {
    announce(lcd, "Ymodem start");
    abandonSet();
    try {
      for (let header; (header = receiver.nextFile());) receiveFile(receiver, header, brought);
      newSettings = Object.keys(brought).some((key) => settings.get(key as SettingKey) !== brought[key]);
      if (newSettings) new Settings().change(brought, true);
      commitSet();
      receiver.finishBatch();
    } catch (error) {
      receiver.cancel();
      abandonSet();
      throw new Error(`the upload changed nothing: ${messageOf(error)}`);
    }
    lcd.openProject(0);
  });
  if (newSettings) lcd.restart();
}
