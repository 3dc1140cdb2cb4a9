// Integers of two words. The compiler itself adds, subtracts and compares them.
#include "words.h"

int __i64_mul(int a_low, int a_high, int b_low, int b_high) {
  int crossed = 0;
  if (a_high) crossed = a_high * b_low;
  if (b_high) crossed += b_high * a_low;

  // What remains is the whole product of the low words. The smaller one gives fewer rounds.
  int bits = b_low, addend = a_low;
  if (IS_BELOW(a_low, b_low)) bits = a_low, addend = b_low;
  int high = 0, low = 0;
  if (!bits || IS_BELOW(addend, 1 << WIDTH / 2)) low = bits * addend;
  else {
    int count = WIDTH;
    for (; bits > 0; count--) DOUBLE_WORD(bits);
    do {
      DOUBLE_PAIR(high, low);
      if (bits < 0) {
        low += addend;
        if (IS_BELOW(low, addend)) high++;
      }
      DOUBLE_WORD(bits);
    } while (--count > 0);
  }
  __high = high + crossed;
  return low;
}

static int remainder_low, remainder_high;

// Long division by a positive word, where the remainder so far is less than it and nothing overflows.
static int divide_by_word(int remainder, int bits, int divisor) {
  for (int count = WIDTH; count > 0; count--) {
    remainder += remainder - divisor;
    if (bits < 0) remainder++;
    DOUBLE_WORD(bits);
    if (remainder < 0) remainder += divisor;
    else bits++;
  }
  remainder_low = remainder;
  return bits;
}

// The same for any divisor. The quotient's bits enter `bits` as the dividend's leave it.
static int divide_by_pair(int low, int bits, int divisor_low, int divisor_high) {
  int high = 0;
  for (int count = WIDTH; count > 0; count--) {
    DOUBLE_PAIR(high, low);
    if (bits < 0) low++;
    DOUBLE_WORD(bits);
    if (IS_BELOW(high, divisor_high)) continue;
    if (IS_BELOW(low, divisor_low)) {
      if (high == divisor_high) continue;
      high--;
    }
    high -= divisor_high;
    low -= divisor_low;
    bits++;
  }
  remainder_low = low;
  remainder_high = high;
  return bits;
}

// As for one word, x / 0 is 0 with x left over.
int __i64_divu(int a_low, int a_high, int b_low, int b_high) {
  __high = remainder_high = 0;
  if (IS_BELOW(a_high, b_high) || (!b_high && !b_low)) {
    remainder_low = a_low;
    remainder_high = a_high;
    return 0;
  }
  if (b_high) return divide_by_pair(a_high, a_low, b_low, b_high);
  if (!IS_BELOW(a_high, b_low)) {
    int quotient = (unsigned)a_high / b_low;
    a_high = (unsigned)a_high % b_low;
    __high = quotient;
  }
  if (a_high) return b_low > 0 ? divide_by_word(a_high, a_low, b_low) : divide_by_pair(a_high, a_low, b_low, 0);
  int quotient = (unsigned)a_low / b_low, remainder = (unsigned)a_low % b_low;
  remainder_low = remainder;
  return quotient;
}

int __i64_remu(int a_low, int a_high, int b_low, int b_high) {
  __i64_divu(a_low, a_high, b_low, b_high);
  __high = remainder_high;
  return remainder_low;
}

int __i64_div(int a_low, int a_high, int b_low, int b_high) {
  int is_negative = 0;
  if (a_high < 0) NEGATE_PAIR(a_high, a_low), is_negative = 1;
  if (b_high < 0) NEGATE_PAIR(b_high, b_low), is_negative = 1 - is_negative;
  int low = __i64_divu(a_low, a_high, b_low, b_high);
  if (is_negative) NEGATE_PAIR(__high, low);
  return low;
}

int __i64_rem(int a_low, int a_high, int b_low, int b_high) {
  int sign = a_high;
  if (a_high < 0) NEGATE_PAIR(a_high, a_low);
  if (b_high < 0) NEGATE_PAIR(b_high, b_low);
  int low = __i64_remu(a_low, a_high, b_low, b_high);
  if (sign < 0) NEGATE_PAIR(__high, low);
  return low;
}

static int places(int count) { return IS_BELOW(count, 2 * WIDTH) ? count : count & (2 * WIDTH - 1); }

int __i64_shl(int low, int high, int count) {
  count = places(count);
  if (count >= WIDTH) high = low, low = 0, count -= WIDTH;
#if __CHEAP_BITS__
  if (count) high = high << count | (unsigned)low >> (WIDTH - count), low <<= count;
#else
  for (; count > 0; count--) DOUBLE_PAIR(high, low);
#endif
  __high = high;
  return low;
}

// `fill` is the word that comes in from the left: 0 or -1.
static int shift_right(int low, int high, int fill, int count) {
  count = places(count);
  if (count >= WIDTH) low = high, high = fill, count -= WIDTH;
  if (!count) {
    __high = high;
    return low;
  }
#if __CHEAP_BITS__
  __high = fill << (WIDTH - count) | (unsigned)high >> count;
  return high << (WIDTH - count) | (unsigned)low >> count;
#else
  // Shifts all three words to the left by the rest of a word, and drops the lowest.
  for (count = WIDTH - count; count > 0; count--) {
    DOUBLE_WORD(fill);
    if (high < 0) fill++;
    DOUBLE_PAIR(high, low);
  }
  __high = fill;
  return high;
#endif
}

int __i64_shru(int low, int high, int count) { return shift_right(low, high, 0, count); }
int __i64_shr(int low, int high, int count) { return shift_right(low, high, high < 0 ? -1 : 0, count); }
