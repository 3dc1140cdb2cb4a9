// The functions for float. Most round the result for double.
#include <float.h>
#include <math.h>

typedef union {
  float number;
  int word;
} Word;

int __f32_sqrt(int word), __f32_floor(int word), __f32_ceil(int word), __f32_trunc(int word);
#define APPLY(routine, x) (Word){.word = routine((Word){x}.word)}.number

int __fpclassifyf(float x) { return x != 0 && fabsf(x) < FLT_MIN ? FP_SUBNORMAL : __fpclassify(x); }
float fabsf(float x) { return (Word){x}.word < 0 ? -x : x; }
float sqrtf(float x) { return x < 0 ? sqrt(x) : APPLY(__f32_sqrt, x); }
float floorf(float x) { return APPLY(__f32_floor, x); }
float ceilf(float x) { return APPLY(__f32_ceil, x); }
float truncf(float x) { return APPLY(__f32_trunc, x); }

float modff(float x, float *whole) {
  double part, fraction = modf(x, &part);
  *whole = part;
  return fraction;
}

float nextafterf(float from, float to) {
  if (from != from || to != to) return NAN;
  if (from == to) return to;
  Word next = {from == 0 ? copysignf(0, to) : from};
  next.word += from == 0 || (from < to) == (from > 0) ? 1 : -1;
  return next.number;
}

float acosf(float x) { return acos(x); }
float acoshf(float x) { return acosh(x); }
float asinf(float x) { return asin(x); }
float asinhf(float x) { return asinh(x); }
float atanf(float x) { return atan(x); }
float atanhf(float x) { return atanh(x); }
float cbrtf(float x) { return cbrt(x); }
float cosf(float x) { return cos(x); }
float coshf(float x) { return cosh(x); }
float erff(float x) { return erf(x); }
float erfcf(float x) { return erfc(x); }
float expf(float x) { return exp(x); }
float exp2f(float x) { return exp2(x); }
float expm1f(float x) { return expm1(x); }
float lgammaf(float x) { return lgamma(x); }
float logf(float x) { return log(x); }
float log10f(float x) { return log10(x); }
float log1pf(float x) { return log1p(x); }
float log2f(float x) { return log2(x); }
float logbf(float x) { return logb(x); }
float nearbyintf(float x) { return nearbyint(x); }
float rintf(float x) { return rint(x); }
float roundf(float x) { return round(x); }
float sinf(float x) { return sin(x); }
float sinhf(float x) { return sinh(x); }
float tanf(float x) { return tan(x); }
float tanhf(float x) { return tanh(x); }
float tgammaf(float x) { return tgamma(x); }
float atan2f(float x, float y) { return atan2(x, y); }
float copysignf(float x, float y) { return copysign(x, y); }
float fdimf(float x, float y) { return fdim(x, y); }
float fmaxf(float x, float y) { return fmax(x, y); }
float fminf(float x, float y) { return fmin(x, y); }
float fmodf(float x, float y) { return fmod(x, y); }
float hypotf(float x, float y) { return hypot(x, y); }
float powf(float x, float y) { return pow(x, y); }
float remainderf(float x, float y) { return remainder(x, y); }
float frexpf(float x, int *exponent) { return frexp(x, exponent); }
float ldexpf(float x, int exponent) { return ldexp(x, exponent); }
float scalbnf(float x, int exponent) { return scalbn(x, exponent); }
float nanf(const char *tag) { return nan(tag); }
int ilogbf(float x) { return ilogb(x); }
long lrintf(float x) { return lrint(x); }
long lroundf(float x) { return lround(x); }
long long llrintf(float x) { return llrint(x); }
long long llroundf(float x) { return llround(x); }
