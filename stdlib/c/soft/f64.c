// IEEE 754 double precision: two words of 32 bits, or one of 64.
#define NAME(operation) __f64_##operation
#define EXPONENT_BITS 11
#define FRACTION_BITS 52
#include "ieee.h"

void __f32_unpack(int word);

int __f64_from_f32(int word) {
  __f32_unpack(word);
  __float_low = 0;
  return repack(23);
}
