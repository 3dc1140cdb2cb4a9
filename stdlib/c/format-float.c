// printf's %f, %e, %g and %a. The digits are those of the number's exact value, rounded to nearest
// with ties to even.
#include "format.h"
#include "limbs.h"
#include "math/real.h"

// A double has up to 309 digits before its point, 1074 bits after it, and 767 significant digits.
enum { WHOLE_LIMBS = 39, FRACTION_LIMBS = 40, MAX_DIGITS = 770 };

// The number is 0.digits times 10^point, and then what is left of the fraction.
static char digits[MAX_DIGITS];
static int count, point;
static int fraction[FRACTION_LIMBS], *lowest;
#define FRACTION_END (fraction + FRACTION_LIMBS)

static void split(Real x) {
  static int whole[WHOLE_LIMBS];
  int *end = whole, place = x.exponent;
  for (; place >= 0; place--, x.bits <<= 1) {
    if (times_two_in_decimal(whole, end, HAS_TOP_BIT(x.bits))) *end++ = 1;
  }
  lowest = FRACTION_END;
  for (int zeros = -1 - place; x.bits;) {
    int limb = 0;
    for (int bits = BINARY_LIMB_BITS; bits > 0; bits--) {
      limb += limb;
      if (zeros > 0) zeros--;
      else limb += HAS_TOP_BIT(x.bits), x.bits <<= 1;
    }
    *--lowest = limb;
  }

  for (count = 0; end > whole;) {
    int limb = *--end, length = DECIMAL_LIMB_DIGITS;
    if (!count) {
      length = 0;
      for (int power = 1; power <= limb; power *= 10) length++;
    }
    count += length;
    for (char *at = digits + count; length > 0; length--, limb /= 10) *--at = limb % 10;
  }
  point = count;
}

static int has_fraction(void) { return lowest < FRACTION_END; }

static void take_digit(void) {
  int digit = times_ten_in_binary(lowest, FRACTION_END, 0);
  while (has_fraction() && !*lowest) lowest++;
  if (digit || count) digits[count++] = digit;
  else point--;
}

// Leaves at most so many digits, and no zeros at their end.
static void round_to(int wanted, int base) {
  while (count <= wanted && has_fraction()) take_digit();
  if (count > wanted) {
    int excess = wanted < 0 ? -1 : 2 * digits[wanted] - base;
    int is_past_half = has_fraction() || (wanted > 0 && digits[wanted - 1] % 2);
    for (int at = wanted + 1; !excess && at < count; at++) is_past_half += digits[at];
    count = wanted < 0 ? 0 : wanted;
    if (excess > 0 || (!excess && is_past_half)) {
      while (count > 0 && digits[count - 1] == base - 1) count--;
      if (count > 0) digits[count - 1]++;
      else digits[count++] = 1, point++;
    }
  }
  while (count > 0 && !digits[count - 1]) count--;
}

// Returns the power of two that goes with the digits.
static int split_in_hex(Real x) {
  int power = x.exponent < -1022 ? -1022 : x.exponent;
  Bits bits = x.bits >> (3 + power - x.exponent);
  for (count = 0; bits; bits <<= 4) digits[count++] = bits >> 60;
  lowest = FRACTION_END;
  return power;
}

// `ten` is the letter for the digit after 9.
static void put_digits(int from, int to, int ten) {
  for (; from < to; from++) {
    int digit = from >= 0 && from < count ? digits[from] : 0;
    __put(digit < 10 ? '0' + digit : ten + digit - 10);
  }
}

int __format_float(double value, int conversion, int padding, int sign, int alternate, int width, int precision) {
  Real x = __real_of(value);
  int to_case = conversion < 'a' ? 'A' - 'a' : 0, style = conversion - to_case, power = 0;
  if (x.is_negative) sign = '-';
  if (!IS_FINITE(x)) {
    int length = start_field(3, sign, 0, padding == '0' ? ' ' : padding, width);
    for (const char *name = IS_NAN(x) ? "nan" : "inf"; *name; name++) __put(*name + to_case);
    return end_field(length, padding, width);
  }

  count = 0, point = 1, lowest = FRACTION_END;
  if (style == 'a') {
    if (!IS_ZERO(x)) power = split_in_hex(x);
    if (precision < 0) precision = count ? count - 1 : 0;
    round_to(precision + 1, 16);
  } else {
    if (!IS_ZERO(x)) split(x);
    while (!count && has_fraction()) take_digit();
    if (precision < 0) precision = 6;
    if (style == 'g' && precision) precision--;
    round_to(precision + (style == 'f' ? point : 1), 10);
    power = point - 1;
  }
  if (style == 'g') {
    style = power >= -4 && power <= precision ? 'f' : 'e';
    if (!alternate) precision = count - 1;
    if (style == 'f') precision -= power;
    if (precision < 0) precision = 0;
  }

  // `before` digits come before the point, of which one is written even if it is a zero.
  int before = style == 'f' ? point : 1, first = before > 0 ? 0 : before - 1;
  int size = power < 0 ? -power : power, places = size >= 1000 ? 4 : size >= 100 ? 3 : size >= 10 || style == 'e' ? 2 : 1;
  int has_point = precision > 0 || alternate;
  int length = before - first + has_point + precision + (style == 'f' ? 0 : 2 + places);
  length = start_field(length, sign, style == 'a' ? 'x' + to_case : 0, padding, width);
  put_digits(first, before, 'a' + to_case);
  if (has_point) __put('.');
  put_digits(before, before + precision, 'a' + to_case);
  if (style != 'f') {
    __put((style == 'a' ? 'p' : 'e') + to_case);
    __put(power < 0 ? '-' : '+');
    for (int at = count = places; at > 0; size /= 10) digits[--at] = size % 10;
    put_digits(0, places, 0);
  }
  return end_field(length, padding, width);
}
