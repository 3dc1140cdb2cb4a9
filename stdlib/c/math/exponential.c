// Exponentials, logarithms, powers and the hyperbolic functions.
#include <math.h>
#include "real.h"

#define LN_2 ((Real){0xb17217f7d1cf79ac, -1})
// The first has 48 bits, so its product with an exponent is exact, and the second is the rest.
#define LN_2_START ((Real){0xb17217f7d1cf0000, -1})
#define LN_2_REST ((Real){0xf35793c7673007e6, -50})
#define LOG2_E ((Real){0xb8aa3b295c17f0bc, 0})
#define LOG10_E ((Real){0xde5bd8a937287195, -2})
#define ROOT_2_BITS 0xb504f333f9de6484

// e^x - 1, for x up to a half in size.
static Real small_expm1(Real x) { return __real_mul(x, __real_series(x, __inverse_factorials + 1, 1, 16)); }

// With x = k ln 2 + r, e^x is 2^k e^r.
Real __real_exp(Real x) {
  if (x.exponent > 11) return POWER_OF_TWO(x.is_negative ? -9000 : 9000);
  Real ratio = __real_mul(x, LOG2_E);
  int k = ratio.exponent < -1 ? 0 : ((int)(ratio.bits >> (62 - ratio.exponent)) + 1) / 2;
  if (x.is_negative) k = -k;
  Real multiple = __real_of_int(k);
  Real r = __real_sub(__real_sub(x, __real_mul(multiple, LN_2_START)), __real_mul(multiple, LN_2_REST));
  return scaled(__real_add(ONE, small_expm1(r)), k);
}

Real __real_expm1(Real x) { return x.exponent < -1 ? small_expm1(x) : __real_sub(__real_exp(x), ONE); }

// ln(1 + x) is 2 atanh(x / (2 + x)), whose series is short if 1 + x lies within a factor of sqrt(2) of 1.
static Real small_log1p(Real x) {
  Real s = __real_div(x, __real_add(POWER_OF_TWO(1), x));
  return scaled(__real_mul(s, __real_series(__real_mul(s, s), __inverse_odd_numbers, 1, 13)), 1);
}

static int nearest_power(Real x) { return x.exponent + (x.bits > ROOT_2_BITS); }
static Real log_of_significand(Real x) { return small_log1p(__real_sub(scaled(x, -nearest_power(x)), ONE)); }

Real __real_log(Real x) { return __real_add(__real_mul(__real_of_int(nearest_power(x)), LN_2), log_of_significand(x)); }
Real __real_log1p(Real x) { return x.exponent < -2 ? small_log1p(x) : __real_log(__real_add(ONE, x)); }

static Real real_log2(Real x) { return __real_add(__real_of_int(nearest_power(x)), __real_mul(log_of_significand(x), LOG2_E)); }

static Real real_exp2(Real x) {
  if (x.exponent > 11) return __real_exp(x);
  int whole = x.exponent < 0 ? 0 : x.bits >> (63 - x.exponent);
  if (x.is_negative) whole = -whole;
  return scaled(__real_exp(__real_mul(__real_sub(x, __real_of_int(whole)), LN_2)), whole);
}

static double unbounded_exp(double x) { return x < 0 ? 0 : x; }

double exp(double x) { return isfinite(x) ? __result_of(__real_exp(__real_of(x))) : unbounded_exp(x); }
double exp2(double x) { return isfinite(x) ? __result_of(real_exp2(__real_of(x))) : unbounded_exp(x); }
double expm1(double x) { return isfinite(x) ? __result_of(__real_expm1(__real_of(x))) : unbounded_exp(x) - 1; }

static int has_finite_log(Real x) { return IS_FINITE(x) && !IS_ZERO(x) && !x.is_negative; }
static double unbounded_log(double x) { return x == 0 ? __result_of(SPECIAL(INFINITE, 1)) : x < 0 ? __domain_error() : x; }
// The logarithm of 1 is a zero without a sign.
static double logarithm(Real x) { return IS_ZERO(x) ? 0 : __double_of(x); }

double log(double x) {
  Real real = __real_of(x);
  return has_finite_log(real) ? logarithm(__real_log(real)) : unbounded_log(x);
}

double log2(double x) {
  Real real = __real_of(x);
  return has_finite_log(real) ? logarithm(real_log2(real)) : unbounded_log(x);
}

double log10(double x) {
  Real real = __real_of(x);
  return has_finite_log(real) ? logarithm(__real_mul(__real_log(real), LOG10_E)) : unbounded_log(x);
}

double log1p(double x) { return x > -1 && isfinite(x) ? __double_of(__real_log1p(__real_of(x))) : unbounded_log(x + 1); }

// By squaring, which is exact whenever the result can be.
static Real small_power(Real x, Real y) {
  Real power = x;
  Bits bits = y.bits;
  for (int count = y.exponent; count > 0; count--) {
    bits <<= 1;
    power = __real_mul(power, power);
    if (HAS_TOP_BIT(bits)) power = __real_mul(power, x);
    if (power.exponent > 4000 || power.exponent < -4000) break;
  }
  return y.is_negative ? __real_div(ONE, power) : power;
}

// x^y is 2^(y k + y log2 m), where x = 2^k m. The first product is exact, and its whole part is
// taken out before the sum, so that the sum keeps more of its fraction.
static Real any_power(Real x, Real y) {
  Real exact = __real_mul(y, __real_of_int(nearest_power(x)));
  Real rest = __real_mul(y, __real_mul(log_of_significand(x), LOG2_E));
  if (exact.exponent > 11) return __real_exp(exact);
  int whole = exact.exponent < 0 ? 0 : exact.bits >> (63 - exact.exponent);
  if (exact.is_negative) whole = -whole;
  return scaled(real_exp2(__real_add(__real_sub(exact, __real_of_int(whole)), rest)), whole);
}

double pow(double base, double exponent) {
  Real x = __real_of(base), y = __real_of(exponent);
  int is_unit = x.exponent == 0 && x.bits == TOP_BIT;
  if (IS_ZERO(y) || (is_unit && !x.is_negative)) return 1;
  if (IS_NAN(x) || IS_NAN(y)) return NAN;
  if (!IS_FINITE(y)) return is_unit ? 1 : (x.exponent < 0) == y.is_negative ? INFINITY : 0;
  // The bits of y from its units down.
  Bits units = y.exponent < 0 ? 1 : y.exponent < 64 ? y.bits << y.exponent : 0;
  int is_whole = !(units << 1), is_negative = x.is_negative && units == TOP_BIT;
  if (IS_ZERO(x)) return __result_of(SPECIAL(y.is_negative ? INFINITE : ZERO, is_negative));
  if (!IS_FINITE(x)) return __double_of(SPECIAL(y.is_negative ? ZERO : INFINITE, is_negative));
  if (x.is_negative && !is_whole) return __domain_error();
  x.is_negative = 0;
  return __result_of(with_sign(is_whole && y.exponent < 6 ? small_power(x, y) : any_power(x, y), is_negative));
}

double cbrt(double x) {
  Real real = __real_of(x), size = with_sign(real, 0);
  if (!IS_FINITE(real) || IS_ZERO(real)) return x;
  int third = real.exponent / 3;
  Real root = __real_exp(__real_div(__real_log(scaled(size, -3 * third)), __real_of_int(3)));
  return __double_of(with_sign(scaled(root, third), real.is_negative));
}

// With m = e^x - 1, sinh x is (m + m / (m + 1)) / 2, in which nothing cancels.
double sinh(double x) {
  if (!isfinite(x)) return x;
  Real m = __real_expm1(__real_of(fabs(x)));
  return __result_of(with_sign(scaled(__real_add(m, __real_div(m, __real_add(m, ONE))), -1), signbit(x)));
}

double cosh(double x) {
  if (!isfinite(x)) return fabs(x);
  Real power = __real_exp(__real_of(fabs(x)));
  return __result_of(scaled(__real_add(power, __real_div(ONE, power)), -1));
}

double tanh(double x) {
  if (isnan(x)) return x;
  Real m = __real_expm1(scaled(__real_of(fabs(x)), 1));
  return __double_of(with_sign(__real_div(m, __real_add(m, POWER_OF_TWO(1))), signbit(x)));
}

double asinh(double x) {
  if (!isfinite(x)) return x;
  Real size = __real_of(fabs(x)), square = __real_mul(size, size);
  Real excess = __real_div(square, __real_add(ONE, __real_sqrt(__real_add(square, ONE))));
  return __double_of(with_sign(__real_log1p(__real_add(size, excess)), signbit(x)));
}

double acosh(double x) {
  if (x < 1) return __domain_error();
  if (!isfinite(x)) return x;
  Real excess = __real_sub(__real_of(x), ONE);
  return __double_of(__real_log1p(__real_add(excess, __real_sqrt(__real_mul(excess, __real_add(excess, POWER_OF_TWO(1)))))));
}

double atanh(double x) {
  Real size = __real_of(fabs(x));
  if (IS_NAN(size)) return x;
  if (size.exponent >= 0) return fabs(x) == 1 ? __result_of(SPECIAL(INFINITE, x < 0)) : __domain_error();
  return __double_of(with_sign(scaled(__real_log1p(__real_div(scaled(size, 1), __real_sub(ONE, size))), -1), signbit(x)));
}
