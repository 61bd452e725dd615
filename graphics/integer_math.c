#include "integer_math.h"

uint32_t square_root(uint64_t value) {
  uint64_t root = 0, bit = 1;
  while (bit <= value >> 2)
    bit <<= 2;
  for (; bit; bit >>= 2) {
    if (value >= root + bit) {
      value -= root + bit;
      root += 2 * bit;
    }
    root >>= 1;
  }
  return (uint32_t)root;
}

int sine(int angle) {
  enum { HALF_TURN = HALF_DEGREES / 2, FRACTION = 28, HALF_DEGREE = 2342541 }; // radians, times 2^FRACTION
  angle = (angle % HALF_DEGREES + HALF_DEGREES) % HALF_DEGREES;
  int sign = angle < HALF_TURN ? 1 : -1;
  angle %= HALF_TURN;
  int64_t x = (int64_t)(angle <= HALF_TURN / 2 ? angle : HALF_TURN - angle) * HALF_DEGREE;
  int64_t squared = x * x >> FRACTION;
  int32_t term = (int32_t)x, sum = 0;
  for (int power = 1; term; power += 2) {
    sum += power & 2 ? -term : term;
    term = (int32_t)(term * squared >> FRACTION) / ((power + 1) * (power + 2));
  }
  const int unit = (1 << FRACTION) / SINE_ONE;
  return sign * ((sum + unit / 2) / unit);
}
