// The library does its floating-point work on reals, which have 64 bits where a double has 53, and
// no limit to their exponents. The eleven spare bits absorb the errors along the way, so a result
// is rounded only once, at the end.
#pragma once

typedef unsigned long long Bits;

// Its size is bits * 2^(exponent - 63). The top bit is set, unless it is zero, infinite or a NaN.
typedef struct {
  Bits bits;
  int exponent;
  int is_negative;
} Real;

// The exponents that mark those, as in soft/ieee.h.
enum { ZERO = -20000, INFINITE = 20000, NOT_A_NUMBER = 30000 };

#define TOP_BIT (1ull << 63)
#define HAS_TOP_BIT(bits) ((long long)(bits) < 0)
#define SPECIAL(marker, is_negative) ((Real){0, marker, is_negative})
#define POWER_OF_TWO(exponent) ((Real){TOP_BIT, exponent})
#define ONE POWER_OF_TWO(0)
#define PI ((Real){0xc90fdaa22168c235, 1})

Real __real_of(double x);
double __double_of(Real x);
float __float_of(Real x);
// Of any bits, which it shifts up to the top.
Real __normalised(Bits bits, int exponent, int is_negative);

// These take no infinity and no NaN.
Real __real_of_int(int value);
Real __real_add(Real a, Real b);
Real __real_sub(Real a, Real b);
Real __real_mul(Real a, Real b);
Real __real_div(Real a, Real b);
Real __real_sqrt(Real x);
// The sum of terms[n * stride] * x^n for n below `count`, where x is less than 1 in size. A term's
// top bit is worth 1, and every partial sum must lie between 0 and 2.
Real __real_series(Real x, const Bits *terms, int stride, int count);
extern const Bits __inverse_factorials[22], __inverse_odd_numbers[13];

Real __real_exp(Real x);
Real __real_expm1(Real x);
Real __real_log(Real x);
Real __real_log1p(Real x);
Real __real_sin(double x, int quarter_turns);

// A function's result. It sets errno if that is a NaN or infinite, or has underflowed to zero.
double __result_of(Real x);
double __domain_error(void);

#define IS_FINITE(x) ((x).exponent < INFINITE)
#define IS_ZERO(x) ((x).exponent == ZERO)
#define IS_NAN(x) ((x).exponent == NOT_A_NUMBER)

static Real scaled(Real x, int places) {
  if (!IS_ZERO(x)) x.exponent += places;
  return x;
}

static Real with_sign(Real x, int is_negative) {
  x.is_negative = is_negative;
  return x;
}

static Real negated(Real x) { return with_sign(x, !x.is_negative); }

// Compares their sizes.
static int is_smaller(Real a, Real b) { return a.exponent < b.exponent || (a.exponent == b.exponent && a.bits < b.bits); }
