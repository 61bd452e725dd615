// Greets on a Digole display, and puts a dot under each touch.

auto &display = Serial; // Serial1 on a board that has it

// A coordinate from 255 up is 255 and the rest.
void sendPoint(int x, int y) {
  const int coordinates[] = {x, y};
  for (int n : coordinates) {
    if (n >= 255)
      display.write(255);
    display.write(n >= 255 ? n - 255 : n);
  }
}

void fill(int left, int top, int right, int bottom) {
  display.print("FR");
  sendPoint(left, top);
  sendPoint(right, bottom);
}

int readWord() {
  while (display.available() < 2)
    ;
  int high = display.read();
  return high << 8 | display.read();
}

void setup() {
  display.begin(9600);
  delay(500); // the display's start-up
  display.print("CL");
  display.print("SC\x1c"); // green, as RRRGGGBB
  fill(20, 20, 200, 30);
  display.print("SF\x12"); // font 18
  display.print("ETP");
  sendPoint(20, 60);
  display.print("TTHello");
  display.write(byte(0));
}

void loop() {
  display.print("RPNXYW");
  int x = readWord();
  int y = readWord();
  fill(x, y, x + 3, y + 3);
}
