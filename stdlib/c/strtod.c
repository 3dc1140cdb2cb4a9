// Reads a floating-point number. It works out the first 64 bits of the exact value, with any further
// bit folded into the last of them, so the result is the nearest double or float.
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include "limbs.h"
#include "math/real.h"

__weak void __set_errno(int error);
int __digit_value(int c);

// No digit after the 768th can decide between two doubles, except by not being zero.
enum { MAX_DIGITS = 772, MAX_POINT = 310, MIN_POINT = -330 };
enum { MAX_LIMBS = (MAX_DIGITS - MIN_POINT) / DECIMAL_LIMB_DIGITS + 1 };

// The number is 0.digits times the base to the power `point`.
static char digits[MAX_DIGITS];
static int count, point;

// Its bits so far are worth 2^scale each.
static Bits bits;
static int scale, has_more;

// Returns where the digits end, or NULL if there are none.
static const char *read_digits(const char *at, int base) {
  int has_digits = 0, has_point = 0;
  for (count = point = 0;; at++) {
    if (*at == '.' && !has_point) {
      has_point = 1;
      continue;
    }
    int digit = __digit_value(*at);
    if (digit >= base) return has_digits ? at : NULL;
    has_digits = 1;
    if (!digit && !count) point -= has_point;
    else {
      point += !has_point;
      if (count < MAX_DIGITS) digits[count++] = digit;
      else if (digit) has_more = 1;
    }
  }
}

static const char *read_exponent(const char *text, int letter, int *exponent) {
  if (tolower(*text) != letter) return text;
  const char *at = text + 1 + (text[1] == '-' || text[1] == '+');
  if (!isdigit(*at)) return text;
  for (; isdigit(*at); at++) {
    if (*exponent < 100000000) *exponent = *exponent * 10 + *at - '0';
  }
  if (text[1] == '-') *exponent = -*exponent;
  return at;
}

// Adds a limb of bits, whose top one is worth half of `limit`.
static void add_bits(int limb, int limit, int length) {
  for (; length > 0; length--) {
    limb += limb;
    int bit = limb >= limit;
    if (bit) limb -= limit;
    if (HAS_TOP_BIT(bits)) scale++, has_more += bit;
    else bits = (bits << 1) + bit;
  }
}

static int digit_at(int at) { return at >= 0 && at < count ? digits[at] : 0; }

static void convert_decimal(void) {
  static int limbs[MAX_LIMBS];
  int *end = limbs, at = 0;
  for (; at < point; at++) {
    if ((*end = times_ten_in_binary(limbs, end, digit_at(at)))) end++;
  }
  while (end > limbs) add_bits(*--end, BINARY_LIMB, BINARY_LIMB_BITS);

  int *lowest = end = limbs + MAX_LIMBS;
  for (at = point; at < count;) {
    int limb = 0;
    for (int length = DECIMAL_LIMB_DIGITS; length > 0; length--) limb = limb * 10 + digit_at(at++);
    *--lowest = limb;
  }
  for (;; scale--) {
    while (lowest < end && !*lowest) lowest++;
    if (lowest == end || HAS_TOP_BIT(bits)) break;
    bits = (bits << 1) + times_two_in_decimal(lowest, end, 0);
  }
  if (lowest < end) has_more = 1;
}

// Returns where the word ends in the text, or NULL if it is not there.
static const char *skip_word(const char *text, const char *word) {
  for (; *word; word++, text++) {
    if (tolower(*text) != *word) return NULL;
  }
  return text;
}

static Real read_real(const char *text, char **end) {
  const char *at = text, *after;
  while (isspace(*at)) at++;
  Real x = SPECIAL(ZERO, *at == '-');
  if (x.is_negative || *at == '+') at++;
  int exponent = bits = scale = has_more = 0;
  if ((after = skip_word(at, "infinity")) || (after = skip_word(at, "inf"))) x.exponent = INFINITE;
  else if ((after = skip_word(at, "nan"))) x.exponent = NOT_A_NUMBER;
  else if (skip_word(at, "0x") && (after = read_digits(at + 2, 16))) {
    after = read_exponent(after, 'p', &exponent);
    for (int index = 0; index < count; index++) add_bits(digits[index], 16, 4);
    scale += exponent + 4 * (point - count);
  } else if ((after = read_digits(at, 10))) {
    after = read_exponent(after, 'e', &exponent);
    point += exponent;
    if (point > MIN_POINT && point < MAX_POINT) convert_decimal();
    else bits = count > 0, scale = 4 * point;
  } else after = text, x.is_negative = 0;
  if (end) *end = (char *)after;
  if (!bits) return x;
  x = __normalised(bits, scale > 2000 ? 2000 : scale < -2000 ? -2000 : scale + 63, x.is_negative);
  if (has_more) x.bits |= 1;
  return x;
}

static void check_range(Real x, int lowest, int overflows) {
  if (IS_FINITE(x) && !IS_ZERO(x) && (x.exponent < lowest || overflows)) __set_errno(ERANGE);
}

double strtod(const char *text, char **end) {
  Real x = read_real(text, end);
  double value = __double_of(x);
  if (__set_errno) check_range(x, -1022, value - value != 0);
  return value;
}

float strtof(const char *text, char **end) {
  Real x = read_real(text, end);
  float value = __float_of(x);
  if (__set_errno) check_range(x, -126, value - value != 0);
  return value;
}

long double strtold(const char *text, char **end) { return strtod(text, end); }
double atof(const char *text) { return strtod(text, NULL); }
