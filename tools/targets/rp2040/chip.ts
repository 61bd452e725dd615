import { RP2040 } from "rp2040js";
import { FLASH_BASE } from "../../../build/rp2040-elf.js";
import { STORE_OFFSET } from "../../../build/rp2040.js";
import { NO_PIN } from "../../../drivers/boards/board.js";
import type { Hardware } from "../../models/hardware.js";
import { Dma } from "./dma.js";
import { Gpio, PIN_COUNT } from "./gpio.js";
import type { Host } from "./hosts.js";
import { I2c } from "./i2c.js";
import { Fault, hex, Memory } from "./memory.js";
import { PanelPio } from "./panel-pio.js";
import type { Soc } from "./peripheral.js";
import { LinkPio } from "./pio.js";
import { Spi } from "./spi.js";
import { Timeline } from "./timeline.js";
import { Uart } from "./uart.js";
import { Watchdog } from "./watchdog.js";

// Blocks by the top 18 bits of their addresses, as rp2040js numbers them.
const SSI = 0x18000;
const IO_BANK = 0x40014;
const PADS = 0x4001c;
const PWM = 0x40050;
const SIO = 0xd0000;
const PRIVATE_BUS = 0xe000c;
const XIP_CONTROL = 0x14000;
const USB_RAM = 0x50100;

const GPIO_IN = 0x04;
const SSI_ENABLE = 0x08;

const ignore = (): void => undefined;

/** An RP2040 from one reset to the next, less its processor: rp2040js, with timed peripherals that reach the board. */
export class Chip implements Soc {
  readonly timeline: Timeline;
  readonly rp2040: RP2040;
  readonly memory: Memory;
  readonly dma: Dma;
  readonly gpio: Gpio;
  readonly watchdog: Watchdog;
  readonly uart: Uart;
  readonly spi: Spi[];
  readonly i2c: I2c[];
  readonly linkPio: LinkPio;
  readonly panelPio: PanelPio;
  host: Host;
  readonly #panelPins: number;
  readonly #busyPin: number;

  constructor(
    readonly hardware: Hardware,
    image: Uint8Array,
    readonly noteOutput: () => void,
    before?: Chip,
  ) {
    const { board, flash, clock } = hardware;
    this.timeline = new Timeline(clock);
    this.rp2040 = new RP2040(this.timeline);
    // It warns of registers that nothing here depends on, such as the flash's pads.
    this.rp2040.logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };
    this.rp2040.flash.set(image);
    this.rp2040.flash.set(flash.bytes, STORE_OFFSET);
    // RAM holds no zeros at power-up.
    this.rp2040.sram.fill(0xa5);
    this.memory = new Memory(this.rp2040, STORE_OFFSET + flash.bytes.length, (text) => hardware.violation(text));
    this.dma = new Dma(this);
    this.gpio = new Gpio(this);
    this.watchdog = new Watchdog(this, before?.watchdog);
    this.uart = new Uart(this, board.host.uart.bus);
    this.spi = [new Spi(this, 0), new Spi(this, 1)];
    this.i2c = [new I2c(this, 0), new I2c(this, 1)];
    this.linkPio = new LinkPio(this);
    this.panelPio = new PanelPio(this);
    this.host = this.uart;
    this.#panelPins = pinMask(board.panel.select) | pinMask(board.panel.dataCommand) | pinMask(board.panel.clock);
    this.#busyPin = pinMask(board.host.uart.busy);
  }

  /** Whether any bits are still on their way out. */
  get isSending(): boolean {
    return this.host.isBusy || this.panelPio.isBusy || this.spi.some((bus) => bus.isBusy);
  }

  read(address: number, size: number): number {
    const offset = address & 0xffc;
    const block = blockOf(address);
    if (block === USB_RAM) return this.memory.usbRam.read(address, size);
    let word: number;
    if (block === SIO) word = offset === GPIO_IN ? this.gpio.levels : this.rp2040.sio.readUint32(offset);
    else if (block === PRIVATE_BUS) word = this.rp2040.ppb.readUint32(offset);
    else if (block === XIP_CONTROL) word = 0;
    else word = this.#peripheral(address).readUint32(offset);
    return size === 4 ? word | 0 : (word >>> (8 * (address & 3))) & ((1 << (8 * size)) - 1);
  }

  write(address: number, size: number, value: number): void {
    // A narrow write appears in every lane of the register.
    const word = (size === 4 ? value : size === 2 ? (value & 0xffff) * 0x10001 : (value & 0xff) * 0x1010101) >>> 0;
    const offset = address & 0xffc;
    const block = blockOf(address);
    if (block === SIO) return this.#writeSio(offset, word);
    if (block === PRIVATE_BUS) return this.rp2040.ppb.writeUint32(offset, word);
    if (block === XIP_CONTROL) return;
    if (block === USB_RAM) return this.memory.usbRam.write(address, size, value);

    if (block === IO_BANK && offset < PIN_COUNT * 8) this.#checkPanelPins(1 << (offset >> 3));
    this.#peripheral(address).writeUint32Atomic(offset, word, (address >> 12) & 3);
    if (block === IO_BANK) this.gpio.reassign(offset >> 3);
    else if (block === PADS) this.gpio.reassign((offset >> 2) - 1);
    else if (block === PWM) this.gpio.refreshPwm();
    else if (block === SSI && offset === SSI_ENABLE && word) this.memory.flashReadable = true;
  }

  #peripheral(address: number): RP2040["peripherals"][number] {
    const peripheral = this.rp2040.peripherals[blockOf(address)];
    if (peripheral) return peripheral;
    throw new Fault(`${address >>> 24 === FLASH_BASE >>> 24 ? "bad flash" : "stray"} access at ${hex(address)}`);
  }

  #checkPanelPins(moving: number): void {
    if (!(moving & this.#panelPins)) return;
    const bus = this.spi[this.hardware.board.panel.bus];
    bus.catchUp();
    this.panelPio.catchUp();
    if (bus.isBusy || this.panelPio.isBusy)
      this.hardware.violation("The panel's CS or D/C moved while bits were shifting");
  }

  #writeSio(offset: number, word: number): void {
    const { sio } = this.rp2040;
    const { gpioValue, gpioOutputEnable } = sio;
    sio.writeUint32(offset, word);
    const changed = (gpioValue ^ sio.gpioValue) | (gpioOutputEnable ^ sio.gpioOutputEnable);
    this.#checkPanelPins(changed);
    this.gpio.refresh(changed);
    if (changed & this.#busyPin) this.host.listen();
  }
}

function blockOf(address: number): number {
  return (address >>> 14) << 2;
}

function pinMask(pin: number): number {
  return pin === NO_PIN ? 0 : 1 << pin;
}
