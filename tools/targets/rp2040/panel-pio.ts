import { PIN_FUNCTION } from "./gpio.js";
import type { Soc } from "./peripheral.js";
import { CLKDIV } from "./pio-machine.js";
import { Pio } from "./pio.js";
import type { Alarm } from "./timeline.js";

const SEND_REQUEST = 8;
const STALLED_ON_EMPTY = 1 << 24;
/** The state machine runs ahead of the processor, up to its next change of D/C but at most this many cycles. */
const LEAD = 256;

/** PIO 1, whose first state machine drives the panel's bus. The bits are sampled off its pins, as the panel would. */
export class PanelPio extends Pio {
  /** False while it waits for a word. */
  isBusy = false;

  readonly #alarm: Alarm;
  readonly #clockPin: number;
  readonly #dataPin: number;
  readonly #heard = new Uint8Array(LEAD);
  #bits = 0;
  #cycle = 0;
  #risenAt = 0;
  #shortestPeriod = Infinity;
  /** Pins that move when the alarm rings. */
  #moving = 0;

  constructor(soc: Soc) {
    super(soc, 1);
    this.#alarm = soc.timeline.createAlarm(() => this.#arrive());
    this.#clockPin = 1 << soc.hardware.board.panel.clock;
    this.#dataPin = 1 << soc.hardware.board.panel.out;
  }

  catchUp(): void {
    if (this.enabled & 1 && !this.isBusy) this.#runAhead();
  }

  protected override moved(pins: number): void {
    if (pins === this.#dataPin) return;
    if (pins !== this.#clockPin) return this.enabled ? void (this.#moving = pins) : super.moved(pins);
    if (!(this.pads.pinValues & pins) || !this.soc.gpio.connects(PIN_FUNCTION.pio1, pins)) return;
    const index = this.#bits++ >> 3;
    this.#heard[index] = (this.#heard[index] << 1) | (this.pads.pinValues & this.#dataPin ? 1 : 0);
    this.#shortestPeriod = Math.min(this.#shortestPeriod, (this.#cycle - this.#risenAt) >>> 0);
    this.#risenAt = this.#cycle;
  }

  #runAhead(): void {
    const [machine] = this.machines;
    const queued = machine.sending.length;
    let cycles = 0;
    for (; cycles < LEAD && !this.#moving && machine.step(this.instructions[machine.pc]); cycles++)
      this.#cycle = (this.#cycle + 1) | 0;
    this.isBusy = cycles > 0;
    if (this.isBusy) this.#alarm.schedule(cycles * this.#cycleTime);
    else this.stalls |= STALLED_ON_EMPTY;
    if (machine.sending.length < queued) this.soc.dma.serve(SEND_REQUEST);
  }

  #arrive(): void {
    this.#deliver();
    if (this.#moving && this.#bits > 0) this.soc.hardware.violation("PIO moved the panel's D/C inside a byte");
    super.moved(this.#moving);
    this.#moving = 0;
    this.#runAhead();
  }

  get #cycleTime(): number {
    return ((this.machines[0].registers[CLKDIV] >>> 16) * 1e9) / this.rp2040.clkSys;
  }

  #deliver(): void {
    const { hardware, gpio } = this.soc;
    const count = this.#bits >> 3;
    if (count === 0) return;
    if (!gpio.connects(PIN_FUNCTION.pio1, this.#dataPin)) hardware.violation("PIO1 is not connected to its data pin");
    const hertz = 1e9 / (this.#shortestPeriod * this.#cycleTime);
    hardware.spi(hardware.board.panel.bus).exchange(this.#heard.subarray(0, count), hertz);
    this.#heard[0] = this.#heard[count];
    this.#bits &= 7;
    this.soc.noteOutput();
  }
}
