#include <math.h>
#include "real.h"

#define HALF_PI scaled(PI, -1)

// The bits of 2 / pi, after a word of zeros. There are enough for the largest double.
static const Bits two_over_pi[] = {
  0,                  0xa2f9836e4e441529, 0xfc2757d1f534ddc0, 0xdb6295993c439041, 0xfe5163abdebbc561,
  0xb7246e3a424dd2e0, 0x06492eea09d1921c, 0xfe1deb1cb129a73e, 0xe88235f52ebb4484, 0xe99c7026b45f7e41,
  0x3991d639835339f4, 0x9c845f8bbdf9283b, 0x1ff897ffde05980f, 0xef2f118b5a0a6d1f, 0x6d367ecf27cb09b7,
  0x4f463f669e5fea2d, 0x7527bac7ebe5f17b, 0x3d0739f78a5292ea, 0x6bfb5fb11f8d5d08, 0x56033046fc7b6bab,
};

static Bits window(int word, int shift) {
  return shift ? (two_over_pi[word] << shift) + (two_over_pi[word + 1] >> (64 - shift)) : two_over_pi[word];
}

// A number of quarter turns, modulo 4: two whole bits and 190 of fraction.
static Bits high, middle, low;

// Returns the bit that falls out.
static int double_turns(void) {
  int top = HAS_TOP_BIT(high);
  high = (high << 1) + HAS_TOP_BIT(middle);
  middle = (middle << 1) + HAS_TOP_BIT(low);
  low <<= 1;
  return top;
}

// Payne and Hanek's reduction: x times 2 / pi, from just those bits of 2 / pi that affect the result
// modulo 4. Returns the angle that is left after the nearest number of quarter turns.
static Real reduce(Real x, int *quarter_turns) {
  int start = x.exponent - 54 + 64, word = start / 64, shift = start % 64;
  Bits step_high = window(word, shift), step_middle = window(word + 1, shift), step_low = window(word + 2, shift);
  high = middle = low = 0;
  for (int count = 53; count > 0; count--, x.bits <<= 1) {
    double_turns();
    if (!HAS_TOP_BIT(x.bits)) continue;
    if ((low += step_low) < step_low && !++middle) high++;
    if ((middle += step_middle) < step_middle) high++;
    high += step_high;
  }
  int twos = double_turns(), ones = double_turns(), is_past_half = HAS_TOP_BIT(high), exponent = -1;
  *quarter_turns += 2 * twos + ones + is_past_half;
  if (is_past_half) high = ~high, middle = ~middle, low = ~low;
  for (; !HAS_TOP_BIT(high); exponent--) double_turns();
  return __real_mul((Real){high, exponent, is_past_half}, HALF_PI);
}

// The sine of a finite x plus 0 or 1 quarter turns.
Real __real_sin(double x, int quarter_turns) {
  Real angle = __real_of(x);
  int is_negative = angle.is_negative && !quarter_turns;
  angle.is_negative = 0;
  if (angle.exponent >= -1) angle = reduce(angle, &quarter_turns);
  for (; quarter_turns >= 2; quarter_turns -= 2) is_negative = !is_negative;
  Real square = negated(__real_mul(angle, angle));
  Real sine = __real_series(square, __inverse_factorials + !quarter_turns, 2, 11);
  if (!quarter_turns) sine = __real_mul(angle, sine);
  return is_negative ? negated(sine) : sine;
}

static double of_no_angle(double x) { return isnan(x) ? x : __domain_error(); }

double sin(double x) { return isfinite(x) ? __double_of(__real_sin(x, 0)) : of_no_angle(x); }
double cos(double x) { return isfinite(x) ? __double_of(__real_sin(x, 1)) : of_no_angle(x); }
double tan(double x) { return isfinite(x) ? __double_of(__real_div(__real_sin(x, 0), __real_sin(x, 1))) : of_no_angle(x); }

// The arctangents of 0, 1/4, 1/2, 3/4 and 1.
static const Real anchors[] = {
  {0, ZERO}, {0xfadbafc96406eb15, -3}, {0xed63382b0dda7b45, -2}, {0xa4bc7d1934f70924, -1}, {0xc90fdaa22168c235, -1},
};

// From 0 to 1. With c the nearest quarter, atan t is atan c + atan((t - c) / (1 + t c)).
static Real arctangent(Real t) {
  int quarters = t.exponent < -3 ? 0 : ((int)(t.bits >> (60 - t.exponent)) + 1) / 2;
  if (quarters) {
    Real c = scaled(__real_of_int(quarters), -2);
    t = __real_div(__real_sub(t, c), __real_add(ONE, __real_mul(t, c)));
  }
  Real rest = __real_mul(t, __real_series(negated(__real_mul(t, t)), __inverse_odd_numbers, 1, 11));
  return __real_add(anchors[quarters], rest);
}

static double angle_of(Real y, Real x) {
  Real rise = with_sign(y, 0), run = with_sign(x, 0), angle = rise;
  if (is_smaller(run, rise)) angle = __real_sub(HALF_PI, arctangent(__real_div(run, rise)));
  else if (!IS_ZERO(rise)) angle = arctangent(__real_div(rise, run));
  return __double_of(with_sign(x.is_negative ? __real_sub(PI, angle) : angle, y.is_negative));
}

double atan2(double y, double x) {
  if (isnan(x) || isnan(y)) return NAN;
  // Beside an infinity, any finite number is nothing.
  int is_steep = isinf(y) != 0, is_flat = isinf(x) != 0;
  if (is_steep || is_flat) y = copysign(is_steep ? 1.0 : 0.0, y), x = copysign(is_flat ? 1.0 : 0.0, x);
  return angle_of(__real_of(y), __real_of(x));
}

double atan(double x) { return atan2(x, 1); }

// The square root of 1 - x^2.
static Real other_side(Real x) { return with_sign(__real_sqrt(__real_mul(__real_sub(ONE, x), __real_add(ONE, x))), 0); }

double asin(double x) { return fabs(x) <= 1 ? angle_of(__real_of(x), other_side(__real_of(x))) : of_no_angle(x); }
double acos(double x) { return fabs(x) <= 1 ? angle_of(other_side(__real_of(x)), __real_of(x)) : of_no_angle(x); }

double hypot(double x, double y) {
  if (isinf(x) || isinf(y)) return INFINITY;
  if (isnan(x) || isnan(y)) return NAN;
  Real a = __real_of(x), b = __real_of(y);
  return __result_of(__real_sqrt(__real_add(__real_mul(a, a), __real_mul(b, b))));
}
