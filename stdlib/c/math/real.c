// Between reals and the formats of IEEE 754.
#include "real.h"

extern int __high, __float_sign, __float_exponent, __float_high, __float_low;

typedef union {
  double number;
  float single;
  Bits bits;
  struct {
    int low, high;
  };
} Words;

// The software arithmetic takes and gives plain words.
#if __INT_WIDTH__ == 32
void __f64_unpack(int low, int high);
int __f64_from_scaled(int is_negative, int low, int high, int scale);
int __f32_from_scaled(int is_negative, int low, int high, int scale);
#define WORDS_OF(x) (x).low, (x).high
#define SIGNIFICAND ((Words){.low = __float_low, .high = __float_high}.bits)
#else
void __f64_unpack(int word);
int __f64_from_scaled(int is_negative, int word, int scale);
int __f32_from_scaled(int is_negative, int word, int scale);
#define WORDS_OF(x) (x).low
#define SIGNIFICAND ((Bits)__float_high)
#endif

Real __real_of(double x) {
  Words words = {x};
  __f64_unpack(WORDS_OF(words));
  return (Real){SIGNIFICAND << 11, __float_exponent, __float_sign};
}

// An exponent that is far out of range gives zero or infinity, as it should.
static int scale_of(Real x) { return x.exponent > 2000 ? 2000 : x.exponent < -2000 ? -2000 : x.exponent - 63; }

double __double_of(Real x) {
  if (IS_NAN(x)) return 0.0 / 0.0;
  Words words = {.bits = IS_FINITE(x) ? x.bits : TOP_BIT};
  words.low = __f64_from_scaled(x.is_negative, WORDS_OF(words), scale_of(x));
  words.high = __high;
  return words.number;
}

float __float_of(Real x) {
  if (IS_NAN(x)) return 0.0f / 0.0f;
  Words words = {.bits = IS_FINITE(x) ? x.bits : TOP_BIT};
  words.low = __f32_from_scaled(x.is_negative, WORDS_OF(words), scale_of(x));
  return words.single;
}

Real __normalised(Bits bits, int exponent, int is_negative) {
  if (!bits) return SPECIAL(ZERO, is_negative);
  if (bits < 1ull << 32) bits <<= 32, exponent -= 32;
  for (; !HAS_TOP_BIT(bits); exponent--) bits <<= 1;
  return (Real){bits, exponent, is_negative};
}
