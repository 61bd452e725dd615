export interface Pwm {
  hertz: number;
  /** The part of the time that the pin is high, from 0 to 1. */
  duty: number;
}

interface Wire {
  level: boolean;
  pullUp: boolean;
  output?: boolean;
  pwm?: Pwm;
  driven?: boolean;
  listeners: ((high: boolean) => void)[];
  pwmListeners: ((pwm: Pwm) => void)[];
}

/** The processor's pins. The processor's output wins over a chip or switch, and that over the pull-up. */
export class Pins {
  readonly #wires: Wire[] = [];

  level(pin: number): boolean {
    return this.#wire(pin).level;
  }

  /** Whether the processor drives the pin. */
  isOutput(pin: number): boolean {
    return this.#wire(pin).output !== undefined;
  }

  /** Whether a chip or switch holds the pin low. */
  isHeldLow(pin: number): boolean {
    return this.#wire(pin).driven === false;
  }

  /** A pin that holds its level reads as 0 Hz with a duty of 0 or 1. */
  pwm(pin: number): Pwm {
    const wire = this.#wire(pin);
    return wire.pwm ?? { hertz: 0, duty: Number(wire.level) };
  }

  /** Calls the listener at each change of level. */
  watch(pin: number, listener: (high: boolean) => void): void {
    this.#wire(pin).listeners.push(listener);
  }

  watchPwm(pin: number, listener: (pwm: Pwm) => void): void {
    this.#wire(pin).pwmListeners.push(listener);
  }

  /** A chip or a switch drives the pin, or lets go of it. */
  drive(pin: number, high: boolean | undefined): void {
    const wire = this.#wire(pin);
    wire.driven = high;
    resolve(wire);
  }

  // The processor's side.

  setInput(pin: number, pullUp: boolean): void {
    const wire = this.#wire(pin);
    wire.output = wire.pwm = undefined;
    wire.pullUp = pullUp;
    resolve(wire);
  }

  setOutput(pin: number, high: boolean): void {
    const wire = this.#wire(pin);
    wire.output = high;
    wire.pwm = undefined;
    resolve(wire);
  }

  setPwm(pin: number, pwm: Pwm): void {
    const wire = this.#wire(pin);
    wire.output = pwm.duty > 0;
    wire.pwm = pwm;
    resolve(wire);
    for (const listener of wire.pwmListeners) listener(pwm);
  }

  /** The processor resets, and lets go of every pin. */
  reset(): void {
    this.#wires.forEach((wire, pin) => {
      if (wire.pwm) this.setPwm(pin, { hertz: 0, duty: 0 });
      this.setInput(pin, false);
    });
  }

  #wire(pin: number): Wire {
    return (this.#wires[pin] ??= { level: false, pullUp: false, listeners: [], pwmListeners: [] });
  }
}

function resolve(wire: Wire): void {
  const level = wire.output ?? wire.driven ?? wire.pullUp;
  if (level === wire.level) return;
  wire.level = level;
  for (const listener of wire.listeners) listener(level);
}
