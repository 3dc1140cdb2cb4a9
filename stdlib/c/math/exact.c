// The functions whose results are exact, or rounded as one operation is.
#include <errno.h>
#include <math.h>

__weak void __set_errno(int error);

// The software arithmetic takes and gives plain words. `top` is the one with the sign.
#if __INT_WIDTH__ == 32
typedef union {
  double number;
  struct {
    int low, top;
  };
} Words;
extern int __high;
#define DECLARE(routine) int routine(int low, int high)
#define APPLY(routine, x) (x.low = routine(x.low, x.top), x.top = __high, x.number)
#define HAS_LOW_BITS(x) (x.low != 0)
#else
typedef union {
  double number;
  int top;
} Words;
#define DECLARE(routine) int routine(int word)
#define APPLY(routine, x) (x.top = routine(x.top), x.number)
#define HAS_LOW_BITS(x) 0
#endif
#define UNIT (1 << (__INT_WIDTH__ - 12))

DECLARE(__f64_sqrt);
DECLARE(__f64_floor);
DECLARE(__f64_ceil);
DECLARE(__f64_trunc);
DECLARE(__f64_nearest);

int __signbit(double x) { return (Words){x}.top < 0; }
double fabs(double x) { return signbit(x) ? -x : x; }
double copysign(double x, double y) { return signbit(x) == signbit(y) ? x : -x; }

int __fpclassify(double x) {
  Words words = {fabs(x)};
  if (words.top < UNIT) return words.top || HAS_LOW_BITS(words) ? FP_SUBNORMAL : FP_ZERO;
  if (words.top < 2047 * UNIT) return FP_NORMAL;
  return words.top > 2047 * UNIT || HAS_LOW_BITS(words) ? FP_NAN : FP_INFINITE;
}

int __isinf(double x) { return __fpclassify(x) != FP_INFINITE ? 0 : signbit(x) ? -1 : 1; }

double sqrt(double x) {
  if (__set_errno && x < 0) __set_errno(EDOM);
  Words words = {x};
  return APPLY(__f64_sqrt, words);
}

double floor(double x) {
  Words words = {x};
  return APPLY(__f64_floor, words);
}

double ceil(double x) {
  Words words = {x};
  return APPLY(__f64_ceil, words);
}

double trunc(double x) {
  Words words = {x};
  return APPLY(__f64_trunc, words);
}

double rint(double x) {
  Words words = {x};
  return APPLY(__f64_nearest, words);
}

double nearbyint(double x) { return rint(x); }

// Halves go away from zero.
double round(double x) {
  double whole = trunc(x);
  return fabs(x - whole) >= 0.5 ? whole + copysign(1, x) : whole;
}

long lrint(double x) { return rint(x); }
long long llrint(double x) { return rint(x); }
long lround(double x) { return round(x); }
long long llround(double x) { return round(x); }

double modf(double x, double *whole) {
  *whole = trunc(x);
  return copysign(isinf(x) ? 0 : x - *whole, x);
}

double fmin(double x, double y) { return x < y || isnan(y) ? x : y; }
double fmax(double x, double y) { return x > y || isnan(y) ? x : y; }
double fdim(double x, double y) { return x <= y ? 0 : x - y; }
double nan(const char *tag) { return NAN; }

// Neighbouring numbers of one sign have neighbouring bits.
double nextafter(double from, double to) {
  if (isnan(from) || isnan(to)) return NAN;
  if (from == to) return to;
  union {
    double number;
    long long bits;
  } next = {from == 0 ? copysign(0, to) : from};
  next.bits += from == 0 || (from < to) == (from > 0) ? 1 : -1;
  return next.number;
}
