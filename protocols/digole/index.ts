import type { Protocol } from "../protocol.js";
import { appearanceCommands } from "./appearance.js";
import { setCommands } from "./command-sets.js";
import { escapeForm } from "./escapes.js";
import { fontCommands } from "./fonts.js";
import { hardwareCommands } from "./hardware.js";
import { imageCommands } from "./images.js";
import { linkCommands } from "./link.js";
import { memoryCommands } from "./memory.js";
import { Pen } from "./pen.js";
import { powerCommands } from "./power.js";
import { shapeCommands } from "./shapes.js";
import { showStartScreen, startScreenCommands } from "./start-screen-commands.js";
import { textCommands } from "./text.js";
import { touchCommands } from "./touch.js";

/** The largest coordinate that one escape can reach. */
const ESCAPED_LIMIT = 510;
/** Twice the longest pause, in milliseconds, that a known library makes inside a command. */
const TIMEOUT = 4000;

const digole: Protocol<Pen> = {
  topics: [
    textCommands,
    shapeCommands,
    imageCommands,
    appearanceCommands,
    fontCommands,
    memoryCommands,
    setCommands,
    touchCommands,
    powerCommands,
    linkCommands,
    startScreenCommands,
    hardwareCommands,
  ],
  codes: "letters",
  alias: escapeForm,
  syntax: (settings) => ({
    timeout: TIMEOUT,
    longEscapes: settings
      .get("screen")
      .split("x")
      .some((side) => Number(side) > ESCAPED_LIMIT),
  }),
  open: (device) => new Pen(device),
  start: (pen) => {
    const { settings, touch, outputs, hasPenOutput } = pen.device;
    if (hasPenOutput) {
      outputs.penDown(false);
      touch.listen(() => outputs.penDown(touch.pressed));
    }
    showStartScreen(pen, settings.get("digole.startScreen") === "on", settings.get("digole.showConfig") === "on");
  },
};

export default digole;
