// IEEE 754 single precision. In a word of 64 bits, the sign fills the upper half.
#define NAME(operation) __f32_##operation
#define EXPONENT_BITS 8
#define FRACTION_BITS 23
#include "ieee.h"

#if WIDTH == 32
void __f64_unpack(int low, int high);

int __f32_from_f64(int low, int high) {
  __f64_unpack(low, high);
  rest = __float_low;
  return repack(52 - WIDTH);
}
#else
void __f64_unpack(int word);

int __f32_from_f64(int word) {
  __f64_unpack(word);
  return repack(52);
}
#endif
