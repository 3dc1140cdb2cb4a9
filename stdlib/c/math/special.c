// The gamma function and the error function.
#include <math.h>
#include "real.h"

#define LN_ROOT_2_PI ((Real){0xeb3f8e4325f5a535, -1})
#define TWO_OVER_ROOT_PI ((Real){0x906eba8214db688d, 0})

// The coefficients of Stirling's series, as numerators and denominators.
static const int stirling[][2] = {{1, 12}, {-1, 360}, {1, 1260}, {-1, 1680}, {1, 1188}, {-691, 360360}, {1, 156}, {-3617, 122400}};

// For a positive x, gamma(x) is e to the result, over `divisor`. The series needs at least 16.
static Real log_gamma(Real x, Real *divisor) {
  for (*divisor = ONE; x.exponent < 4; x = __real_add(x, ONE)) *divisor = __real_mul(*divisor, x);
  Real square = __real_mul(x, x), sum = SPECIAL(ZERO, 0);
  for (int at = 7; at >= 0; at--) {
    sum = __real_add(__real_div(sum, square), __real_div(__real_of_int(stirling[at][0]), __real_of_int(stirling[at][1])));
  }
  Real main = __real_sub(__real_mul(__real_sub(x, POWER_OF_TWO(-1)), __real_log(x)), x);
  return __real_add(main, __real_add(LN_ROOT_2_PI, __real_div(sum, x)));
}

// gamma(x) gamma(-x) is this, for a negative x that is not whole.
static Real reflection(double x) {
  double whole = rint(x);
  Real angle = __real_mul(PI, __real_of(x - whole));
  // The angle has more bits than sin takes, and the derivative makes up for the rest.
  double start = __double_of(angle);
  Real sine = __real_add(__real_sin(start, 0), __real_mul(__real_sub(angle, __real_of(start)), __real_sin(start, 1)));
  return __real_div(PI, __real_mul(__real_of(-x), fmod(whole, 2) ? negated(sine) : sine));
}

double tgamma(double x) {
  if (x == 0) return __result_of(SPECIAL(INFINITE, signbit(x)));
  if (x < 0 && x == trunc(x)) return __domain_error();
  if (!isfinite(x)) return x;
  Real gamma = ONE, divisor;
  if (x < 200 && x == trunc(x)) {
    for (int factor = (int)x - 1; factor > 1; factor--) gamma = __real_mul(gamma, __real_of_int(factor));
    return __result_of(gamma);
  }
  gamma = __real_exp(log_gamma(__real_of(fabs(x)), &divisor));
  gamma = __real_div(gamma, divisor);
  return __result_of(x < 0 ? __real_div(reflection(x), gamma) : gamma);
}

double lgamma(double x) {
  if (!isfinite(x)) return fabs(x);
  if (x <= 0 && x == trunc(x)) return __result_of(SPECIAL(INFINITE, 0));
  if (x == 1 || x == 2) return 0;
  Real divisor, logarithm = log_gamma(__real_of(fabs(x)), &divisor);
  logarithm = __real_sub(logarithm, __real_log(divisor));
  return __result_of(x < 0 ? __real_sub(__real_log(with_sign(reflection(x), 0)), logarithm) : logarithm);
}

// The derivative of erf.
static Real slope(Real x) { return __real_mul(TWO_OVER_ROOT_PI, __real_exp(negated(__real_mul(x, x)))); }

// erf x is its slope times the sum of x (2 x^2)^n / (1 3 5 ... (2n + 1)), whose terms have one sign.
static Real small_erf(Real x) {
  Real factor = scaled(__real_mul(x, x), 1), sum = x, term = x;
  for (int odd = 3; !IS_ZERO(term) && term.exponent > sum.exponent - 64; odd += 2) {
    term = __real_div(__real_mul(term, factor), __real_of_int(odd));
    sum = __real_add(sum, term);
  }
  return __real_mul(slope(x), sum);
}

// From 2 up, by Laplace's continued fraction: x + (1/2) / (x + (2/2) / (x + (3/2) / ...)).
static Real large_erfc(Real x) {
  Real fraction = x;
  for (int n = x.exponent > 1 ? 32 : 80; n > 0; n--) fraction = __real_add(x, __real_div(scaled(__real_of_int(n), -1), fraction));
  return scaled(__real_div(slope(x), fraction), -1);
}

double erf(double x) {
  if (!isfinite(x)) return isnan(x) ? x : copysign(1, x);
  Real size = __real_of(fabs(x));
  return __double_of(with_sign(size.exponent < 1 ? small_erf(size) : __real_sub(ONE, large_erfc(size)), signbit(x)));
}

double erfc(double x) {
  if (!isfinite(x)) return 1 - erf(x);
  Real size = __real_of(fabs(x));
  if (size.exponent < 1) return __double_of(__real_sub(ONE, small_erf(__real_of(x))));
  return __result_of(x < 0 ? __real_sub(POWER_OF_TWO(1), large_erfc(size)) : large_erfc(size));
}
