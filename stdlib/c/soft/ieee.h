// IEEE 754 arithmetic, rounding to nearest with ties to even, for the format that NAME,
// EXPONENT_BITS and FRACTION_BITS describe. Every NaN that it gives is the positive quiet one.
//
// An operation unpacks its operands, works out the result with enough extra bits, and packs it.
// An unpacked number is `sign`, `exponent` and a significand between 1 and 2:
//
//     this_high    the leading 1, which is worth UNIT, and the top of the fraction
//     this_low     the rest of the fraction, in a format of two words only
//     rest         the bits below the last place, at the top of a word. Its lowest bit is the
//                  sticky bit, which is set if any bit further down was.
//
// The significand keeps the alignment that it has when packed, so packing needs no right shift.
#include "words.h"

// LOW(code) is there only in a format of two words. A number `x` is then x_high and x_low, and
// otherwise x_high alone. LOWEST(x) is its last word.
#if FRACTION_BITS >= WIDTH
#define HIGH_BITS (FRACTION_BITS - WIDTH)
#define LOW(...) __VA_ARGS__
#define LOWEST(x) x##_low
#define BELOW_HIGH this_low
#define RESULT(high, low) (__high = (high), (low))
#else
#define HIGH_BITS FRACTION_BITS
#define LOW(...)
#define LOWEST(x) x##_high
#define BELOW_HIGH rest
#define RESULT(high, low) (high)
#endif
#define PARAMETER(x) LOW(int x##_low,) int x##_high
#define ARGUMENT(x) LOW(x##_low,) x##_high
#define IS_ZERO(x) (!x##_high LOW(&& !x##_low))
#define IS_LESS(a, b) (a##_high < b##_high LOW(|| (a##_high == b##_high && IS_BELOW(a##_low, b##_low))))
#define DOUBLE(x) \
  do { \
    DOUBLE_WORD(x##_high); \
    LOW(if (x##_low < 0) x##_high++; DOUBLE_WORD(x##_low);) \
  } while (0)
#define ADD(a, b) \
  do { \
    a##_high += b##_high; \
    LOW(a##_low += b##_low; if (IS_BELOW(a##_low, b##_low)) a##_high++;) \
  } while (0)
#define SUBTRACT(a, b) \
  do { \
    a##_high -= b##_high; \
    LOW(if (IS_BELOW(a##_low, b##_low)) a##_high--; a##_low -= b##_low;) \
  } while (0)

// Takes `count` bits, from place `first` up, off the top of `from`, and adds them to `to` at `place`.
#if __CHEAP_BITS__
#define MOVE_BITS(from, first, count, to, place) (to += (unsigned)from >> (first) << (place), from &= (1 << (first)) - 1)
#else
#define MOVE_1(at, from, first, count, to, place) \
  if (at < count && from >= 1 << (at + first)) from -= 1 << (at + first), to += 1 << (at + place);
#define MOVE_4(at, ...) MOVE_1(at + 3, __VA_ARGS__) MOVE_1(at + 2, __VA_ARGS__) MOVE_1(at + 1, __VA_ARGS__) MOVE_1(at, __VA_ARGS__)
#define MOVE_16(at, ...) MOVE_4(at + 12, __VA_ARGS__) MOVE_4(at + 8, __VA_ARGS__) MOVE_4(at + 4, __VA_ARGS__) MOVE_4(at, __VA_ARGS__)
#if HIGH_BITS < 32
#define MOVE_BITS(...) MOVE_16(16, __VA_ARGS__) MOVE_16(0, __VA_ARGS__)
#else
#define MOVE_BITS(...) MOVE_16(48, __VA_ARGS__) MOVE_16(32, __VA_ARGS__) MOVE_16(16, __VA_ARGS__) MOVE_16(0, __VA_ARGS__)
#endif
#endif

enum {
  UNIT = 1 << HIGH_BITS,
  BIAS = (1 << (EXPONENT_BITS - 1)) - 1,
  // In a packed high word. The sign bit is negative, so a negative number has a negative word.
  SIGN_BIT = -1 << (EXPONENT_BITS + HIGH_BITS),
  INFINITE_BITS = (2 * BIAS + 1) * UNIT,
  // The exponents that mark the special values.
  ZERO = -20000,
  INFINITE = 20000,
  NOT_A_NUMBER = 30000,
};

extern int __float_sign, __float_exponent, __float_high, __float_low, __float_rest;
#define sign __float_sign
#define exponent __float_exponent
#define this_high __float_high
#define this_low __float_low
#define rest __float_rest

// The other operand.
static int other_sign, other_exponent, other_high, other_low;

static void shift_left(void) {
  DOUBLE(this);
  if (rest < 0) LOWEST(this)++;
  DOUBLE_WORD(rest);
}

// What was in `rest` becomes sticky, so the result may be rounded but not shifted back.
static void halve(void) {
  int odd = this_high, half = 0;
  MOVE_BITS(odd, 1, HIGH_BITS + 1, half, 0);
  this_high = half;
#if FRACTION_BITS >= WIDTH
  half = odd ? TOP_BIT : 0;
  odd = this_low;
  if (odd < 0) odd -= TOP_BIT, half += 1 << (WIDTH - 2);
  MOVE_BITS(odd, 1, WIDTH - 2, half, 0);
  this_low = half;
#endif
  if (rest) rest = 1;
  if (odd) rest += TOP_BIT;
}

// By less than a word.
static void shift_right_within_word(int count) {
  int lost = rest;
#if __CHEAP_BITS__
  rest = LOWEST(this) << (WIDTH - count);
  LOW(this_low = this_high << (WIDTH - count) | (unsigned)this_low >> count;)
  this_high = (unsigned)this_high >> count;
#else
  // Shifts to the left by the rest of a word, and then moves each word down.
  int top = 0, moving_high = this_high LOW(, moving_low = this_low);
  for (count = WIDTH - count; count > 0; count--) {
    top += top;
    if (moving_high < 0) top++;
    DOUBLE(moving);
  }
  this_high = top;
  LOW(this_low = moving_high;)
  rest = LOWEST(moving);
#endif
  if (lost) rest++;
}

static void shift_right(int count) {
  int words = 0;
  for (; count >= WIDTH && words < 3; count -= WIDTH) words++;
  if (count == 1) halve();
  else if (count > 0 && count < WIDTH) shift_right_within_word(count);
  for (; words > 0; words--) {
    rest = rest ? LOWEST(this) | 1 : LOWEST(this);
    LOW(this_low = this_high;)
    this_high = 0;
  }
}

// Brings the leading 1 up to UNIT.
static void normalise(void) {
  if (this_high >= UNIT) return;
  if (IS_ZERO(this) && !rest) {
    exponent = ZERO;
    return;
  }
  while (!this_high && IS_BELOW(BELOW_HIGH, 2 * UNIT)) {
    this_high = BELOW_HIGH;
    LOW(this_low = rest;)
    rest = 0;
    exponent -= WIDTH;
  }
  if (!rest LOW(&& !this_low)) {
    for (; this_high < UNIT; exponent--) DOUBLE_WORD(this_high);
  }
  for (; this_high < UNIT; exponent--) shift_left();
}

void NAME(unpack)(PARAMETER(x)) {
  sign = rest = 0;
  if (x_high < 0) sign = 1, x_high -= SIGN_BIT;
  int power = -BIAS;
  MOVE_BITS(x_high, HIGH_BITS, EXPONENT_BITS, power, 0);
  exponent = power;
  this_high = x_high;
  LOW(this_low = x_low;)
  if (power > BIAS) exponent = IS_ZERO(x) ? INFINITE : NOT_A_NUMBER;
  else if (power > -BIAS) this_high += UNIT;
  else exponent++, normalise();
}

static void unpack_both(PARAMETER(a), PARAMETER(b)) {
  NAME(unpack)(ARGUMENT(b));
  other_sign = sign;
  other_exponent = exponent;
  other_high = this_high;
  LOW(other_low = this_low;)
  NAME(unpack)(ARGUMENT(a));
}

static int should_round_up(void) { return rest < 0 && (rest != TOP_BIT || LOWEST(this) & 1); }

static void increment(void) {
  LOWEST(this)++;
  LOW(if (!this_low) this_high++;)
}

static int pack(void) {
  int high = sign ? SIGN_BIT : 0;
  if (exponent > BIAS) {
    high = exponent == NOT_A_NUMBER ? INFINITE_BITS + UNIT / 2 : high + INFINITE_BITS;
    return RESULT(high, 0);
  }
  int field = exponent + (BIAS - 1);
  if (field < 0) {
    if (exponent == ZERO) return RESULT(high, 0);
    shift_right(-field);
    field = 0;
  }
  if (should_round_up()) increment();
  // The leading 1 adds one to the exponent's field. So does a carry from rounding, even up to infinity.
  MOVE_BITS(field, 0, EXPONENT_BITS, high, HIGH_BITS);
  return RESULT(high + this_high, this_low);
}

static int special(int marker) {
  exponent = marker;
  return pack();
}

// Packs what the other format has unpacked, whose high word has `high_bits` bits of fraction.
static int repack(int high_bits) {
  if (exponent == ZERO || exponent >= INFINITE) return pack();
  if (high_bits > HIGH_BITS) shift_right_within_word(high_bits - HIGH_BITS);
  else exponent += HIGH_BITS - high_bits, normalise();
  return pack();
}

static int magnitude(int high) { return high < 0 ? high - SIGN_BIT : high; }
static int negated(int high) { return high < 0 ? high - SIGN_BIT : high + SIGN_BIT; }

#include "ieee-arithmetic.h"
#include "ieee-conversions.h"
