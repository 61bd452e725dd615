// Fills in the page of examples/topway-thermostat, and makes its temperature follow the target that the user sets.

auto &display = Serial; // Serial1 on a board that has it

const byte REPORT = 0x77;
const word N16 = 0x0008, TARGET = 0x0000, TEMPERATURE = 0x0002; // the halves of an address

// The body is a command and its data.
void send(const byte *body, byte length) {
  display.write(0xaa);
  display.write(body, length);
  display.print("\xcc\x33\xc3\x3c");
}

byte readByte() {
  while (!display.available())
    ;
  return display.read();
}

word readWord() {
  word high = readByte();
  return high << 8 | readByte();
}

void writeN16(word offset, word value) {
  const byte write[] = {0x3d,          highByte(N16), lowByte(N16), highByte(offset), lowByte(offset), highByte(value),
                        lowByte(value)};
  send(write, sizeof write);
}

void setup() {
  display.begin(115200);
  delay(500);                                                                     // the display's start-up
  const byte name[] = {0x42, 0x00, 0x00, 0x00, 0x80, 'H', 'e', 'l', 'l', 'o', 0}; // the room's name
  send(name, sizeof name);
  writeN16(TEMPERATURE, 195);
}

void loop() {
  if (readByte() == 0xaa && readByte() == REPORT && readWord() == N16 && readWord() == TARGET)
    writeN16(TEMPERATURE, readWord());
}
