// Greets on a Clever display, and puts a dot under each touch.

auto &display = Serial; // Serial1 on a board that has it

const byte TOUCH = 0x41, SWITCH = 0x40, BACKGROUND = 0x01, FONT_1 = 0x10;

// The body is a mode and its parameters.
void send(const byte *body, byte length) {
  const byte start[] = {0x01, byte(length + 7), 0x02, 0x04};
  byte sum = 0x0a;
  for (byte each : start)
    sum += each;
  for (byte at = 0; at < length; at++)
    sum += body[at];
  const byte end[] = {0x0a, sum, 0x0d};
  display.write(start, sizeof start);
  display.write(body, length);
  display.write(end, sizeof end);
}

// A line size of half the shorter side fills a square.
void fill(word left, word top, word right, word bottom) {
  const byte square[] = {0x35, BACKGROUND,
                         highByte(left), lowByte(left), highByte(top), lowByte(top),
                         highByte(right), lowByte(right), highByte(bottom), lowByte(bottom),
                         6, 0, 255, 0};
  send(square, sizeof square);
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

void setup() {
  display.begin(115200);
  delay(500); // the display's start-up
  const byte erase[] = {0x36, 0, 0, 0, 0, 0x01, 0xdf, 0x01, 0x3f};
  send(erase, sizeof erase);
  fill(20, 20, 200, 30);
  const byte text[] = {0x31, FONT_1 | BACKGROUND, 0, 0, 20, 0, 40, 0, 255, 0, 0, 0, 0, 'H', 'e', 'l', 'l', 'o'};
  send(text, sizeof text);
}

void loop() {
  byte report = readByte();
  if (report == SWITCH)
    readByte(); // its number
  if (report != TOUCH)
    return;
  word x = readWord();
  word y = readWord();
  fill(x, y, x + 3, y + 3);
}
