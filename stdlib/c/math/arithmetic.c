// Arithmetic on reals. It cuts off what does not fit, and is exact when everything does.
#include <errno.h>
#include <math.h>
#include "real.h"

__weak void __set_errno(int error);

double __result_of(Real x) {
  double result = __double_of(x);
  if (__set_errno && !IS_ZERO(x) && (result == 0 || !isfinite(result))) __set_errno(IS_NAN(x) ? EDOM : ERANGE);
  return result;
}

double __domain_error(void) { return __result_of(SPECIAL(NOT_A_NUMBER, 0)); }

Real __real_of_int(int value) { return __normalised(value < 0 ? -(long long)value : value, 63, value < 0); }

Real __real_add(Real a, Real b) {
  if (is_smaller(a, b)) {
    Real larger = b;
    b = a, a = larger;
  }
  int distance = a.exponent - b.exponent;
  if (distance >= 64) return a;
  Bits part = b.bits >> distance;
  if (a.is_negative != b.is_negative) return __normalised(a.bits - part, a.exponent, a.is_negative);
  a.bits += part;
  if (a.bits < part) a.bits = (a.bits >> 1) + TOP_BIT, a.exponent++;
  return a;
}

Real __real_sub(Real a, Real b) { return __real_add(a, negated(b)); }

#define UPPER(bits) ((bits) >> 32)
#define LOWER(bits) ((bits) & 0xffffffff)

// The upper half of the product of 128 bits, too small by at most 2.
static Bits rough_product(Bits a, Bits b) {
  return UPPER(a) * UPPER(b) + UPPER(UPPER(a) * LOWER(b)) + UPPER(LOWER(a) * UPPER(b));
}

Real __real_mul(Real a, Real b) {
  int is_negative = a.is_negative != b.is_negative;
  if (IS_ZERO(a) || IS_ZERO(b)) return SPECIAL(ZERO, is_negative);
  Bits first = UPPER(a.bits) * LOWER(b.bits) + UPPER(LOWER(a.bits) * LOWER(b.bits));
  Bits second = LOWER(a.bits) * UPPER(b.bits) + LOWER(first);
  Real product = {UPPER(a.bits) * UPPER(b.bits) + UPPER(first) + UPPER(second), a.exponent + b.exponent + 1, is_negative};
  if (HAS_TOP_BIT(product.bits)) return product;
  product.bits = (product.bits << 1) + HAS_TOP_BIT(second << 32);
  product.exponent--;
  return product;
}

// The divisor must not be zero.
Real __real_div(Real a, Real b) {
  Real quotient = {0, a.exponent - b.exponent + 1, a.is_negative != b.is_negative};
  if (IS_ZERO(a)) return SPECIAL(ZERO, quotient.is_negative);
  Bits left = a.bits;
  quotient.exponent += 63;
  for (int carry = 0; !HAS_TOP_BIT(quotient.bits); quotient.exponent--) {
    quotient.bits <<= 1;
    if (carry || left >= b.bits) left -= b.bits, quotient.bits++;
    carry = HAS_TOP_BIT(left);
    left <<= 1;
  }
  return quotient;
}

// One step of Newton's method doubles the bits of a double's root.
Real __real_sqrt(Real x) {
  if (IS_ZERO(x)) return x;
  int half = x.exponent / 2;
  Real root = scaled(__real_of(sqrt(__double_of(scaled(x, -2 * half)))), half);
  return scaled(__real_add(root, __real_div(x, root)), -1);
}

// Horner's rule in fixed point, where an addition takes a few steps and not hundreds.
Real __real_series(Real x, const Bits *terms, int stride, int count) {
  Bits size = x.exponent < -64 ? 0 : x.bits >> (-1 - x.exponent);
  const Bits *term = terms + (count - 1) * stride;
  Bits sum = *term;
  while (term != terms) {
    Bits product = rough_product(sum, size);
    term -= stride;
    sum = x.is_negative ? *term - product : *term + product;
  }
  return __normalised(sum, 0, 0);
}

#define F10 3628800ull
#define F15 (F10 * 11 * 12 * 13 * 14 * 15)
#define F18 (F15 * 16 * 17 * 18)
const Bits __inverse_factorials[22] = {
  TOP_BIT, TOP_BIT, TOP_BIT / 2, TOP_BIT / 6, TOP_BIT / 24, TOP_BIT / 120, TOP_BIT / 720, TOP_BIT / 5040,
  TOP_BIT / 40320, TOP_BIT / 362880, TOP_BIT / F10, TOP_BIT / F10 / 11, TOP_BIT / F10 / 11 / 12,
  TOP_BIT / F10 / 11 / 12 / 13, TOP_BIT / F10 / 11 / 12 / 13 / 14, TOP_BIT / F15, TOP_BIT / F15 / 16,
  TOP_BIT / F15 / 16 / 17, TOP_BIT / F18, TOP_BIT / F18 / 19, TOP_BIT / F18 / 19 / 20, 0,
};
const Bits __inverse_odd_numbers[13] = {
  TOP_BIT, TOP_BIT / 3, TOP_BIT / 5, TOP_BIT / 7, TOP_BIT / 9, TOP_BIT / 11, TOP_BIT / 13,
  TOP_BIT / 15, TOP_BIT / 17, TOP_BIT / 19, TOP_BIT / 21, TOP_BIT / 23, TOP_BIT / 25,
};
