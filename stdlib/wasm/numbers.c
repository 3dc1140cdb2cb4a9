// The instructions on numbers that C has no operator for. As in stdlib/c/soft, a value of two words
// is passed low word first, and returned with its high word in __high.
#include "../c/soft/words.h"

int __i32_clz(int word) {
  if (!word) return 32;
  int count = 0;
  if (IS_BELOW(word, 1 << 16)) word <<= 16, count = 16;
  if (IS_BELOW(word, 1 << 24)) word <<= 8, count += 8;
  for (; word > 0; count++) DOUBLE_WORD(word);
  return count;
}

int __i32_ctz(int word) {
  int count = 32;
  for (; word; count--) DOUBLE_WORD(word);
  return count;
}

int __i32_popcnt(int word) {
  int count = 0;
  for (; word; DOUBLE_WORD(word))
    if (word < 0) count++;
  return count;
}

int __i32_rotl(int word, int count) {
  count &= 31;
#if __CHEAP_BITS__
  return count ? word << count | (unsigned)word >> 32 - count : word;
#else
  for (; count > 0; count--) word += word < 0 ? word + 1 : word;
  return word;
#endif
}

int __i64_clz(int low, int high) { return high ? __i32_clz(high) : 32 + __i32_clz(low); }
int __i64_ctz(int low, int high) { return low ? __i32_ctz(low) : 32 + __i32_ctz(high); }
int __i64_popcnt(int low, int high) { return __i32_popcnt(low) + __i32_popcnt(high); }

int __i64_rotl(int low, int high, int count) {
  count &= 63;
  if (count >= 32) {
    int other = low;
    low = high, high = other, count -= 32;
  }
  for (; count > 0; count--) {
    int carry = high < 0;
    DOUBLE_PAIR(high, low);
    low += carry;
  }
  __high = high;
  return low;
}

// A float of one word is taken as a high word, with a low word of 0.
#define F32_INFINITY 0x7f800000
#define F32_NAN 0x7fc00000
#define F64_INFINITY 0x7ff00000
#define F64_NAN 0x7ff80000

static int is_nan(int low, int high, int infinity) {
  if (high < 0) high += TOP_BIT;
  return high > infinity || (high == infinity && low);
}

// For numbers, in the order in which -0 comes before 0.
static int precedes(int a_low, int a_high, int b_low, int b_high) {
  if ((a_high < 0) != (b_high < 0)) return a_high < 0;
  int is_smaller = a_high == b_high ? IS_BELOW(a_low, b_low) : a_high < b_high;
  return a_high < 0 ? !is_smaller : is_smaller;
}

static int choose_f32(int a, int b, int wants_least) {
  if (is_nan(0, a, F32_INFINITY) || is_nan(0, b, F32_INFINITY)) return F32_NAN;
  return precedes(0, a, 0, b) == wants_least ? a : b;
}

static int choose_f64(int a_low, int a_high, int b_low, int b_high, int wants_least) {
  if (is_nan(a_low, a_high, F64_INFINITY) || is_nan(b_low, b_high, F64_INFINITY))
    return __high = F64_NAN, 0;
  if (precedes(a_low, a_high, b_low, b_high) == wants_least) return __high = a_high, a_low;
  return __high = b_high, b_low;
}

int __f32_min(int a, int b) { return choose_f32(a, b, 1); }
int __f32_max(int a, int b) { return choose_f32(a, b, 0); }
int __f64_min(int a_low, int a_high, int b_low, int b_high) { return choose_f64(a_low, a_high, b_low, b_high, 1); }
int __f64_max(int a_low, int a_high, int b_low, int b_high) { return choose_f64(a_low, a_high, b_low, b_high, 0); }
