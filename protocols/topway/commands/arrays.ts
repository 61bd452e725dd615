import Modules from "modules";
import { PAYLOAD, type Source } from "../../../storage/source.js";
import { pushSparse } from "../../../storage/sparse.js";
import { bytes, counted, long, streamed, word } from "../../decoder/fields.js";
import { BP1, extent, G16, within } from "../addresses.js";
import type receiveBitmap from "../bitmap.js";
import type { SmartLcd } from "../smart-lcd.js";
import { command } from "./command.js";

const MOST_VALUES = 1024;

/** The bytes after the packet. A length that no host can mean does not swallow the commands that follow. */
const bitmap = streamed(
  (_address, length) => (length > 0 && length <= BP1.bank ? length : 0),
  (settings) => settings.get("topway.timeout") * 1000,
);

function writeBitmap(lcd: SmartLcd, address: number, length: number, data: Source, compressed: boolean): void {
  (Modules.importNow("protocols/topway/bitmap") as typeof receiveBitmap)(lcd, address, length, data, compressed);
}

export const arrayCommands = {
  title: "Graphs and bitmaps",
  commands: [
    command("4D", "Write a graph's values", [long, word, counted(2)], (lcd, address, count, _values) =>
      lcd.variables.write(address, PAYLOAD, 0, extent(G16, address, within("the size", count, 1, MOST_VALUES))),
    ),
    command("4E", "Shift a graph and add a value at its end", [long, word, bytes(2)], (lcd, address, count, _value) => {
      const length = extent(G16, address, count);
      pushSparse(address, length, PAYLOAD, 0, 2);
      lcd.pages.changed(address, length);
    }),
    command("4B", "Write a bitmap", [long, long, bitmap], (lcd, address, length, data) =>
      writeBitmap(lcd, address, length, data, false),
    ),
    command("4C", "Write a compressed bitmap", [long, long, bitmap], (lcd, address, length, data) =>
      writeBitmap(lcd, address, length, data, true),
    ),
  ],
};
