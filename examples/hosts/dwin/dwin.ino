// Greets on a DWIN display, and puts a dot under each touch.

auto &display = Serial; // Serial1 on a board that has it

const byte PRESS = 0x73;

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

void fill(word left, word top, word right, word bottom) {
  const byte rectangle[] = {0x5b,
                            highByte(left), lowByte(left), highByte(top), lowByte(top),
                            highByte(right), lowByte(right), highByte(bottom), lowByte(bottom)};
  send(rectangle, sizeof rectangle);
}

void setup() {
  display.begin(115200);
  delay(500);                                            // the display's start-up
  const byte palette[] = {0x40, 0x07, 0xe0, 0x00, 0x00}; // green on black, as RGB565
  send(palette, sizeof palette);
  const byte clear[] = {0x52};
  send(clear, sizeof clear);
  fill(20, 20, 200, 30);
  const byte text[] = {0x6f, 0, 20, 0, 40, 'H', 'e', 'l', 'l', 'o'};
  send(text, sizeof text);
}

void loop() {
  if (readByte() != 0xaa || readByte() != PRESS)
    return;
  word x = readWord();
  word y = readWord();
  fill(x, y, x + 3, y + 3);
}
