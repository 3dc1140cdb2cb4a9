// The exact functions that take a number apart.
#include <limits.h>
#include <math.h>
#include "real.h"

double frexp(double x, int *exponent) {
  Real real = __real_of(x);
  *exponent = IS_FINITE(real) && !IS_ZERO(real) ? real.exponent + 1 : 0;
  return __double_of(scaled(real, -*exponent));
}

double ldexp(double x, int exponent) {
  return isfinite(x) ? __result_of(scaled(__real_of(x), exponent > 4000 ? 4000 : exponent < -4000 ? -4000 : exponent)) : x;
}

double scalbn(double x, int exponent) { return ldexp(x, exponent); }

int ilogb(double x) {
  Real real = __real_of(x);
  return IS_ZERO(real) || IS_NAN(real) ? INT_MIN : IS_FINITE(real) ? real.exponent : INT_MAX;
}

double logb(double x) { return !isfinite(x) ? fabs(x) : x == 0 ? -INFINITY : ilogb(x); }

// Long division of the sizes, which keeps only the remainder and the quotient's last bit.
static Real divide(Real x, Real y, int *is_odd) {
  *is_odd = 0;
  if (is_smaller(x, y)) return x;
  Bits left = x.bits;
  for (int count = x.exponent - y.exponent, carry = 0;; count--) {
    if ((*is_odd = carry || left >= y.bits)) left -= y.bits;
    if (!count) return __normalised(left, y.exponent, x.is_negative);
    carry = HAS_TOP_BIT(left);
    left <<= 1;
  }
}

double fmod(double x, double y) {
  int is_odd;
  if (isnan(x) || isnan(y)) return NAN;
  return isinf(x) || y == 0 ? __domain_error() : __double_of(divide(__real_of(x), __real_of(y), &is_odd));
}

double remainder(double x, double y) {
  if (!isfinite(x) || !isfinite(y) || y == 0) return fmod(x, y);
  int is_odd;
  Real divisor = __real_of(y), left = divide(__real_of(x), divisor, &is_odd), twice = scaled(left, 1);
  int goes_over = is_odd ? !is_smaller(twice, divisor) : is_smaller(divisor, twice);
  return __double_of(goes_over ? __real_sub(left, with_sign(divisor, left.is_negative)) : left);
}
