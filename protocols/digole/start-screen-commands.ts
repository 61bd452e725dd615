import Modules from "modules";
import { DIGOLE_FILES } from "../../storage/names.js";
import type { Source } from "../../storage/source.js";
import { saveFileFrom } from "../../storage/store.js";
import type { Settings } from "../../system/settings.js";
import type { Topic } from "../decoder/command.js";
import { byte, streamed, word, wordLowFirst } from "../decoder/fields.js";
import { command, isCurrent, isOlder, isOn, OLDER_SET_BYTES, refuseInSet } from "./declare.js";
import type { Pen } from "./pen.js";
import type startScreen from "./start-screen.js";

const START_SCREEN = `${DIGOLE_FILES}start`;

/** The code that draws it is loaded only for the moment. */
export function showStartScreen(pen: Pen, picture: boolean, configuration: boolean): void {
  const draw = Modules.importNow("protocols/digole/start-screen") as typeof startScreen;
  draw(pen, picture ? START_SCREEN : undefined, configuration);
}

function saveStartScreen(_pen: Pen, length: number, screen: Source): void {
  refuseInSet();
  saveFileFrom(START_SCREEN, screen, 0, length);
}

/** Libraries from 2017 on send this length high byte first, even to a module that wants it the other way. */
function olderLength(lowFirst: number): number {
  return lowFirst > OLDER_SET_BYTES ? Math.min(lowFirst, (lowFirst >> 8) | ((lowFirst & 0xff) << 8)) : lowFirst;
}

function storeFlag(settings: Settings, key: "digole.startScreen" | "digole.showConfig", flag: number): void {
  refuseInSet();
  settings.set(key, isOn(flag) ? "on" : "off");
}

export const startScreenCommands: Topic<Pen> = {
  title: "Start screen",
  commands: [
    command("SSS", "Store the start screen", [word, streamed((length) => length)], saveStartScreen, {
      when: isCurrent,
    }),
    command(
      "SSS",
      "Store the start screen",
      [wordLowFirst, streamed(olderLength)],
      (pen, length, screen) => saveStartScreen(pen, olderLength(length), screen),
      { when: isOlder, note: "A length above 2,048 is read high byte first, if that is less." },
    ),
    command(
      "DSS",
      "Store whether the start screen shows at power-on",
      [byte],
      (pen, shown) => {
        storeFlag(pen.device.settings, "digole.startScreen", shown);
        if (isOn(shown) && isOlder(pen.device.settings)) showStartScreen(pen, true, false);
      },
      { note: "Before V4.0, 1 also shows it now." },
    ),
    command("DC", "Store whether the link's settings show at power-on", [byte], (pen, shown) =>
      storeFlag(pen.device.settings, "digole.showConfig", shown),
    ),
  ],
};
