// The control channel. While a session lasts, neither the protocol's commands nor its timers run.

import Modules from "modules";
import type { Point } from "../../graphics/canvas.js";
import { rgb } from "../../graphics/color.js";
import { reply } from "../../protocols/decoder/reply.js";
import { closeStream, openStream } from "../../protocols/decoder/stream.js";
import { isLocked, opensLock } from "../../storage/lock.js";
import { abandonSet, formatStore, freeBytes } from "../../storage/store.js";
import type { Device } from "../device.js";
import { messageOf, restart } from "../diagnostics.js";
import { parseSetting, Settings, type StoredSettings } from "../settings.js";
import { delay } from "../time.js";
import { discardInput, receive, send } from "./frames.js";
import type info from "./info.js";
import { GAP, GREETING, LONGEST_PIECE, PATIENCE } from "./terms.js";
import type drawTestCard from "./test-card.js";
import type Upload from "./upload.js";

const challenge = native<() => number>("xs_control_challenge");
const sendRow = native<(y: number, width: number) => void>("xs_control_send_row");

// In milliseconds.
const ANSWER_PATIENCE = 1000;
const WRONG_PASSWORD_DELAY = 1000;
// Bytes that may still wait in the port's queue: of the greeting or the answer to `close`, and of any other answer.
const SHORT_ANSWER = 40;
const LONG_ANSWER = 512;
const TOUCH_MARK = rgb(255, 160, 0);

/** The requests, by name. What one returns is its answer. The larger jobs are loaded only if they are asked for. */
class Session {
  ended = false;
  /** The protocol holds settings, files and a picture of the screen, so it starts afresh once any has changed. */
  stale = false;
  /** What to do once the answer is sent. */
  afterwards?: () => void;
  #unlocked = false;
  #upload?: Upload;

  constructor(private readonly device: Device) {}

  info(): ReturnType<typeof info> {
    return (Modules.importNow("system/control/info") as typeof info)(this.device);
  }

  settings(): StoredSettings {
    return Settings.load().stored;
  }

  baud(rate: number): void {
    if (this.device.link.kind !== "uart") throw new Error("only the UART has a baud rate");
    const checked = parseSetting("baud", rate) as number;
    this.afterwards = () => this.device.link.configure(checked);
  }

  unlock(password: string): void {
    this.#unlocked = !isLocked() || opensLock(password);
    if (this.#unlocked) return;
    delay(WRONG_PASSWORD_DELAY);
    throw new Error("the password is wrong");
  }

  configure(values: StoredSettings): void {
    // Another protocol's commands could read or replace the files.
    if ("protocol" in values) this.#checkLock();
    new Settings().change(values);
    this.stale = true;
  }

  /** Like Topway's own format command, it needs no password and leaves nothing to protect. */
  reset(): void {
    formatStore();
    this.#upload = undefined;
    this.stale = true;
  }

  /** Starts replacing the assets, and returns the room for new ones. */
  upload(): number {
    this.#checkLock();
    this.#upload = new (Modules.importNow("system/control/upload") as typeof Upload)();
    return freeBytes();
  }

  keep(name: string, size: number, crc: number): boolean {
    return this.#uploading().keep(name, size, crc);
  }

  begin(name: string): void {
    this.#uploading().begin(name);
  }

  /** The bytes follow the request, and are consumed even if it is refused. */
  write(length: number): void {
    if (!(length >= 0 && length <= LONGEST_PIECE)) throw new Error("the piece is too long");
    const piece = openStream(length, GAP);
    try {
      this.#uploading().write(piece, length);
    } finally {
      closeStream();
    }
  }

  finish(crc: number): void {
    this.#uploading().finish(crc);
  }

  commit(settings: StoredSettings): void {
    const changed = this.#uploading().commit(settings);
    this.stale ||= changed;
    this.#upload = undefined;
  }

  /** A frame for each row follows the answer. */
  screenshot(): { width: number; height: number } {
    const { canvas } = this.device;
    if (!canvas.readable) throw new Error("this panel cannot be read, so there is no screenshot");
    const size = this.#onGlass(() => ({ width: canvas.width, height: canvas.height }));
    this.afterwards = () =>
      canvas.unscaled(() => {
        for (let y = 0; y < size.height; y++) sendRow(y, size.width);
      });
    return size;
  }

  testCard(): Point[] {
    const { canvas, panel, backlight } = this.device;
    this.stale = true;
    panel.setSleeping(false);
    panel.setInverted(false);
    panel.setDisplayOn(true);
    backlight.set(1, 1);
    backlight.enable(true);
    return this.#onGlass(() => (Modules.importNow("system/control/test-card") as typeof drawTestCard)(canvas));
  }

  /** Where the finger is, if it is down. The place is marked. */
  touch(): Point | undefined {
    const { canvas, touch } = this.device;
    this.stale = true;
    return this.#onGlass(() => {
      const finger = touch.peek();
      if (finger) canvas.circle(finger.x, finger.y, 2, true, TOUCH_MARK);
      return finger;
    });
  }

  /** Returns whether the display restarts. */
  close(andRestart = false): boolean {
    this.ended = true;
    return (this.stale ||= andRestart);
  }

  #checkLock(): void {
    if (!this.#unlocked && isLocked()) throw new Error("the display is locked; give its password with --password");
  }

  #uploading(): Upload {
    if (!this.#upload) throw new Error("no upload is under way");
    return this.#upload;
  }

  #onGlass<Result>(run: () => Result): Result {
    let result!: Result;
    this.device.canvas.unscaled(() => (result = run()));
    return result;
  }
}

export type Requests = Omit<Session, "ended" | "stale" | "afterwards">;

function answer(session: Session, [name, ...values]: unknown[]): void {
  session.afterwards = undefined;
  try {
    if (!Object.hasOwn(Session.prototype, name as string)) throw new Error("this firmware does not know the request");
    send({ value: (session[name as keyof Requests] as (...values: unknown[]) => unknown)(...values) });
  } catch (error) {
    return send({ error: messageOf(error) });
  }
  (session.afterwards as Session["afterwards"])?.();
}

/** The milliseconds that bytes of ten bits take to leave a UART. */
function wireTime({ link }: Device, bytes: number): number {
  return link.kind === "uart" ? Math.ceil((bytes * 10_000) / link.parameter) : 0;
}

/** Runs after the escape. Nothing can be changed until the tool has answered a challenge. */
export default function control(device: Device): void {
  const asked = challenge();
  reply(GREETING);
  send(asked);
  if (receive(ANSWER_PATIENCE + wireTime(device, SHORT_ANSWER)) !== ~asked) return;
  const { link } = device;
  const { parameter } = link;
  send({ value: parameter });

  const session = new Session(device);
  while (!session.ended) {
    const request = receive(PATIENCE + wireTime(device, LONG_ANSWER));
    if (!Array.isArray(request)) break;
    answer(session, request);
  }
  abandonSet();
  if (!session.ended) discardInput();
  link.configure(parameter);
  if (!session.stale) return;
  // The last answer has to leave first, which on I2C and SPI is up to the host.
  delay(wireTime(device, SHORT_ANSWER) || ANSWER_PATIENCE);
  restart();
}
