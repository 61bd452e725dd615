import type { Protocol } from "../protocol.js";
import { appearanceCommands } from "./appearance.js";
import { configurationCommands, showStartScreen } from "./configuration.js";
import { escapeForms } from "./escapes.js";
import { fontCommands } from "./fonts.js";
import { imageCommands } from "./images.js";
import { memoryCommands } from "./memory.js";
import { Pen } from "./pen.js";
import { powerCommands } from "./power.js";
import { shapeCommands } from "./shapes.js";
import { textCommands } from "./text.js";
import { touchCommands } from "./touch.js";

/** The largest coordinate that one escape can reach. */
const ESCAPED_LIMIT = 510;

const digole: Protocol<Pen> = {
  topics: [
    textCommands,
    shapeCommands,
    imageCommands,
    appearanceCommands,
    fontCommands,
    memoryCommands,
    touchCommands,
    powerCommands,
    configurationCommands,
  ],
  codes: "letters",
  alias: escapeForms(),
  syntax: (settings) => ({
    timeout: 4000,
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
