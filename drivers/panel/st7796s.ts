import Modules from "modules";
import { delay, now, since } from "../../system/time.js";
import { NO_PIN, type PanelWiring } from "../boards/board.js";
import { openPin, OUTPUT_LOW, writePin } from "../io.js";
import {
  BLUE_FIRST,
  COMMAND_SET_KEY,
  DISPLAY_OFF,
  DISPLAY_ON,
  INVERSION_OFF,
  INVERSION_ON,
  MIRROR_X,
  MIRROR_Y,
  SET_DISPLAY_FUNCTION,
  SET_DRIVE_POLARITY,
  SET_ENTRY_MODE,
  SET_OUTPUT_TIMING,
  SET_PIXEL_FORMAT,
  SET_POWER_2,
  SET_POWER_3,
  SET_VCOM,
  SLEEP,
  SOFTWARE_RESET,
  SWAP_AXES,
  WAKE,
} from "./opcodes.js";
import type RawAccess from "./raw-access.js";

const open = native<(...wiring: number[]) => void>("xs_panel_open");
const setTurns = native<(...addressModes: number[]) => void>("xs_panel_set_turns");
const send = native<(opcode: number, ...parameters: number[]) => void>("xs_panel_send");
const probe = native<() => boolean>("xs_panel_probe");
const clear = native<() => void>("xs_panel_clear");

// Sections 7.4.6, 9.2.2, 9.2.12 and 9.2.13, each with a millisecond more because the clock counts whole ones.
const SHORT_WAIT = 6;
const LONG_WAIT = 121;

/** The ST7796S's set-up and power states. Pixels take the way through panel_bus.c. */
export class Panel {
  /** Whether pixels can be read back. Known after `start`. */
  readable = false;
  readonly #wiring: PanelWiring;
  #asleep = true;
  /** The last reset, sleep or waking: the next has to keep its distance. */
  #powerChanged = 0;
  #raw?: RawAccess;

  /** Resets the chip, which then needs 120 ms. Do other work before calling `start`. */
  constructor(wiring: PanelWiring) {
    this.#wiring = wiring;
    const { bus, clock, out, select, dataCommand, reset, writeHertz, readHertz, deselectMicroseconds } = wiring;
    open(bus, clock, out, wiring.in, select, dataCommand, writeHertz, readHertz, deselectMicroseconds);
    if (reset === NO_PIN) {
      // Such boards reset the chip along with the CPU, or it was woken just before a restart.
      this.#settle();
      send(SOFTWARE_RESET);
    } else {
      openPin(reset, OUTPUT_LOW);
      delay(1);
      writePin(reset, true);
    }
    this.#powerChanged = now();
  }

  /** Leaves the glass on and black. */
  start(): void {
    this.#settle();
    this.#configure();
    this.readable = this.#wiring.in !== NO_PIN && probe();
    this.setSleeping(false);
    clear();
    this.setDisplayOn(true);
  }

  setDisplayOn(on: boolean): void {
    send(on ? DISPLAY_ON : DISPLAY_OFF);
  }

  /** Shows a negative, or true colours again, whatever the glass needs for that. */
  setInverted(inverted: boolean): void {
    send(inverted === this.#wiring.inverted ? INVERSION_OFF : INVERSION_ON);
  }

  /** A sleeping chip shows nothing, but keeps its picture and can be drawn on. */
  setSleeping(asleep: boolean): void {
    if (asleep === this.#asleep) return;
    this.#settle();
    send(asleep ? SLEEP : WAKE);
    this.#asleep = asleep;
    this.#powerChanged = now();
    delay(SHORT_WAIT);
  }

  /** An opcode straight from the host. Throws if it is refused. */
  command(opcode: number): void {
    this.#rawAccess().command(opcode);
  }

  /** A parameter or pixel byte straight from the host. */
  data(byte: number): void {
    this.#rawAccess().data(byte);
  }

  /** Opens the extended commands, or closes them again. */
  unlock(unlocked: boolean): void {
    send(COMMAND_SET_KEY, unlocked ? 0xc3 : 0x3c);
    send(COMMAND_SET_KEY, unlocked ? 0x96 : 0x69);
  }

  #rawAccess(): RawAccess {
    return (this.#raw ??= new (Modules.importNow("drivers/panel/raw-access") as typeof RawAccess)(this, send));
  }

  #settle(): void {
    const waited = since(this.#powerChanged);
    if (waited >= 0 && waited < LONG_WAIT) delay(LONG_WAIT - waited);
  }

  #configure(): void {
    this.unlock(true);
    // The values that the common driver libraries agree on. Gamma depends on the glass, so it keeps the chip's own.
    send(SET_DRIVE_POLARITY, 0x01);
    send(SET_DISPLAY_FUNCTION, 0x80, 0x02, 0x3b);
    send(SET_OUTPUT_TIMING, 0x40, 0x8a, 0x00, 0x00, 0x29, 0x19, 0xa5, 0x33);
    send(SET_POWER_2, 0x06);
    send(SET_POWER_3, 0xa7);
    send(SET_VCOM, 0x18);
    // Red and blue repeat their top bit as their sixth, so that 0xFFFF is full white.
    send(SET_ENTRY_MODE, 0x86);
    this.unlock(false);
    send(SET_PIXEL_FORMAT, 0x55);
    this.setInverted(false);

    const upright = (this.#wiring.mirrored ? MIRROR_X : 0) | (this.#wiring.bgr ? BLUE_FIRST : 0);
    setTurns(upright, upright ^ SWAP_AXES ^ MIRROR_X, upright ^ MIRROR_X ^ MIRROR_Y, upright ^ SWAP_AXES ^ MIRROR_Y);
  }
}
