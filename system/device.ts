import { Backlight } from "../drivers/backlight.js";
import { NO_PIN, type Board } from "../drivers/boards/board.js";
import { Buzzer } from "../drivers/buzzer.js";
import { Clock } from "../drivers/clock.js";
import { Link } from "../drivers/link/link.js";
import { Outputs } from "../drivers/outputs.js";
import { Panel } from "../drivers/panel/st7796s.js";
import { Switches } from "../drivers/switches.js";
import { Touch } from "../drivers/touch/touch.js";
import { Canvas } from "../graphics/canvas.js";
import { Decoder } from "../protocols/decoder/decoder.js";
import { mountStore } from "../storage/store.js";
import { Scheduler } from "./scheduler.js";
import { adoptProtocol, Settings } from "./settings.js";

export { DOWN, MOVE, UP, type TouchPhase } from "../drivers/touch/touch.js";

/** The display as a protocol sees it: services, with no pin and no chip. */
export class Device {
  // The ones that commands use most come first, because XS searches properties in order.
  canvas!: Canvas;
  readonly decoder = new Decoder();
  readonly scheduler = new Scheduler();
  readonly settings: Settings;
  readonly link: Link;
  readonly panel: Panel;
  readonly backlight: Backlight;
  readonly touch: Touch;
  readonly switches: Switches;
  readonly buzzer: Buzzer;
  readonly clock = new Clock(this.scheduler);
  readonly outputs: Outputs;
  /** Whether the board has a pin for `outputs.penDown`. */
  readonly hasPenOutput: boolean;
  /** A switch was held at power-up, so the settings are the defaults. */
  readonly safeBoot: boolean;

  /** Does all that can be done while the panel comes out of reset. The host's bytes are kept from here on. */
  constructor(board: Board) {
    this.backlight = new Backlight(board.backlight);
    this.panel = new Panel(board.panel);
    this.touch = new Touch(board.touch, this.scheduler);
    this.switches = new Switches(board.switches, this.scheduler);
    this.safeBoot = this.switches.read() !== 0;
    mountStore();
    if (board.protocol) adoptProtocol(board.protocol);
    this.settings = this.safeBoot ? new Settings() : Settings.load();
    this.link = new Link(board.host, this.settings);
    this.buzzer = new Buzzer(board, this.scheduler);
    this.outputs = new Outputs(board);
    this.hasPenOutput = board.host.penDown !== NO_PIN;
  }

  /** Waits for the panel, and leaves it lit and black. */
  start(): void {
    const [width, height] = this.settings.get("screen").split("x").map(Number);
    this.panel.start();
    this.canvas = new Canvas({
      rotation: this.settings.get("rotation"),
      screen: height ? { width, height } : undefined,
    });
    this.touch.start(this.canvas);
    this.backlight.enable(true);
  }
}
