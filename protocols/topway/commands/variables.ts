import { PAYLOAD, readByte } from "../../../storage/source.js";
import type { Command } from "../../decoder/command.js";
import { byte, bytes, counted, long, rest, string, word } from "../../decoder/fields.js";
import { closeFrame, openFrame, replyFrom, replyNumber } from "../../decoder/reply.js";
import { extent, type Kind, LONGEST_STRING, N16, N32, N64, numberKind, STR } from "../addresses.js";
import { stringLength } from "../memory.js";
import type { SmartLcd } from "../smart-lcd.js";
import { command, sendBytes, sendText } from "./command.js";

/** The commonest command. A handler in script would double its cost. */
const writeNumber = native<(lcd: SmartLcd, address: number, size: number) => void>("xs_topway_write_number");

function numberCommands(kind: Kind, write: string, read: string, fill: string): Command<SmartLcd>[] {
  const { name, size } = kind;
  const code = parseInt(read, 16);
  return [
    command(write, `Write an ${name}`, [long, bytes(size)], writeNumber, { names: "address value" }),
    command(read, `Read an ${name}`, [long], (lcd, address) =>
      sendBytes(code, lcd.variables.source, address, extent(kind, address, 1)),
    ),
    command(fill, `Fill ${name}s with one value`, [long, word, bytes(size)], (lcd, address, count, _value) =>
      lcd.variables.fill(address, extent(kind, address, count), size, PAYLOAD, 0, size),
    ),
  ];
}

/** The bank in the address says how long the data is, so it is part of the code. */
function successiveWrite(kind: Kind, bank: number): Command<SmartLcd> {
  const layout = [word, byte, counted(kind.size)] as const;
  return command(`82 00 0${bank}`, `Write successive ${kind.name}s`, layout, (lcd, offset, count, _values) => {
    const address = (bank << 16) | offset;
    lcd.variables.write(address, PAYLOAD, 0, extent(kind, address, count));
  });
}

function fillStrings(lcd: SmartLcd, address: number, count: number, text: number): void {
  lcd.variables.fill(address, extent(STR, address, count), STR.size, PAYLOAD, 0, text);
}

/** Some hosts send more after a string's zero. */
function paddedLength(length: number): number {
  const text = stringLength(PAYLOAD, 0);
  if (text === length || readByte(PAYLOAD, text)) {
    throw new RangeError(`a string must end with a zero, after at most ${LONGEST_STRING} bytes`);
  }
  return text;
}

const PADDED = { note: "Whatever follows the string's zero is dropped." };

export const variableCommands = {
  title: "Strings and numbers",
  commands: [
    command("42", "Write a string", [long, string(LONGEST_STRING)], (lcd, address, text) =>
      fillStrings(lcd, address, 1, text),
    ),
    command(
      "42",
      "Write a padded string",
      [long, rest()],
      (lcd, address, text) => fillStrings(lcd, address, 1, paddedLength(text)),
      PADDED,
    ),
    command("43", "Read a string", [long], ({ variables: { source } }, address) => {
      extent(STR, address, 1);
      sendText(0x43, source, address, stringLength(source, address));
    }),
    command("46", "Fill strings with one text", [long, word, string(LONGEST_STRING)], fillStrings),
    command(
      "46",
      "Fill strings with one padded text",
      [long, word, rest()],
      (lcd, address, count, text) => fillStrings(lcd, address, count, paddedLength(text)),
      PADDED,
    ),

    ...numberCommands(N16, "3D", "3E", "3F"),
    ...numberCommands(N32, "44", "45", "47"),
    ...numberCommands(N64, "48", "49", "4A"),

    successiveWrite(N16, 8),
    successiveWrite(N16, 9),
    successiveWrite(N32, 2),
    successiveWrite(N64, 3),
    command("83", "Read successive numbers", [long, byte], (lcd, address, count) => {
      const length = extent(numberKind(address), address, count);
      openFrame(0x83, 5 + length);
      replyNumber(address, 4);
      replyNumber(count, 1);
      replyFrom(lcd.variables.source, address, length);
      closeFrame();
    }),
  ],
};
