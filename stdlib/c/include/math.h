#pragma once

typedef float float_t;
typedef double double_t;

#define INFINITY (1.0f / 0.0f)
#define NAN (0.0f / 0.0f)
#define HUGE_VAL (1.0 / 0.0)
#define HUGE_VALF INFINITY
#define HUGE_VALL HUGE_VAL

#define M_E 2.7182818284590452354
#define M_LOG2E 1.4426950408889634074
#define M_LOG10E 0.43429448190325182765
#define M_LN2 0.69314718055994530942
#define M_LN10 2.30258509299404568402
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.78539816339744830962
#define M_1_PI 0.31830988618379067154
#define M_2_PI 0.63661977236758134308
#define M_2_SQRTPI 1.12837916709551257390
#define M_SQRT2 1.41421356237309504880
#define M_SQRT1_2 0.70710678118654752440

#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4

int __fpclassify(double x);
int __fpclassifyf(float x);
int __signbit(double x);
int __isinf(double x);
#define fpclassify(x) _Generic((x), float: __fpclassifyf, default: __fpclassify)(x)
#define signbit(x) __signbit(x)
#define isinf(x) __isinf(x)
#define isnan(x) (__fpclassify(x) == FP_NAN)
#define isfinite(x) (__fpclassify(x) > FP_INFINITE)
#define isnormal(x) (fpclassify(x) == FP_NORMAL)
#define isgreater(x, y) ((x) > (y))
#define isgreaterequal(x, y) ((x) >= (y))
#define isless(x, y) ((x) < (y))
#define islessequal(x, y) ((x) <= (y))
#define isunordered(x, y) (isnan(x) | isnan(y))

double acos(double x);
double acosh(double x);
double asin(double x);
double asinh(double x);
double atan(double x);
double atanh(double x);
double cbrt(double x);
double ceil(double x);
double cos(double x);
double cosh(double x);
double erf(double x);
double erfc(double x);
double exp(double x);
double exp2(double x);
double expm1(double x);
double fabs(double x);
double floor(double x);
double lgamma(double x);
double log(double x);
double log10(double x);
double log1p(double x);
double log2(double x);
double logb(double x);
double nearbyint(double x);
double rint(double x);
double round(double x);
double sin(double x);
double sinh(double x);
double sqrt(double x);
double tan(double x);
double tanh(double x);
double tgamma(double x);
double trunc(double x);
double atan2(double x, double y);
double copysign(double x, double y);
double fdim(double x, double y);
double fmax(double x, double y);
double fmin(double x, double y);
double fmod(double x, double y);
double hypot(double x, double y);
double nextafter(double x, double y);
double pow(double x, double y);
double remainder(double x, double y);
double frexp(double x, int *exponent);
double ldexp(double x, int exponent);
double scalbn(double x, int exponent);
double modf(double x, double *whole);
double nan(const char *tag);
int ilogb(double x);
long lrint(double x);
long lround(double x);
long long llrint(double x);
long long llround(double x);

float acosf(float x);
float acoshf(float x);
float asinf(float x);
float asinhf(float x);
float atanf(float x);
float atanhf(float x);
float cbrtf(float x);
float ceilf(float x);
float cosf(float x);
float coshf(float x);
float erff(float x);
float erfcf(float x);
float expf(float x);
float exp2f(float x);
float expm1f(float x);
float fabsf(float x);
float floorf(float x);
float lgammaf(float x);
float logf(float x);
float log10f(float x);
float log1pf(float x);
float log2f(float x);
float logbf(float x);
float nearbyintf(float x);
float rintf(float x);
float roundf(float x);
float sinf(float x);
float sinhf(float x);
float sqrtf(float x);
float tanf(float x);
float tanhf(float x);
float tgammaf(float x);
float truncf(float x);
float atan2f(float x, float y);
float copysignf(float x, float y);
float fdimf(float x, float y);
float fmaxf(float x, float y);
float fminf(float x, float y);
float fmodf(float x, float y);
float hypotf(float x, float y);
float nextafterf(float x, float y);
float powf(float x, float y);
float remainderf(float x, float y);
float frexpf(float x, int *exponent);
float ldexpf(float x, int exponent);
float scalbnf(float x, int exponent);
float modff(float x, float *whole);
float nanf(const char *tag);
int ilogbf(float x);
long lrintf(float x);
long lroundf(float x);
long long llrintf(float x);
long long llroundf(float x);

// A long double is a double.
#define acosl(...) acos(__VA_ARGS__)
#define acoshl(...) acosh(__VA_ARGS__)
#define asinl(...) asin(__VA_ARGS__)
#define asinhl(...) asinh(__VA_ARGS__)
#define atanl(...) atan(__VA_ARGS__)
#define atanhl(...) atanh(__VA_ARGS__)
#define cbrtl(...) cbrt(__VA_ARGS__)
#define ceill(...) ceil(__VA_ARGS__)
#define cosl(...) cos(__VA_ARGS__)
#define coshl(...) cosh(__VA_ARGS__)
#define erfl(...) erf(__VA_ARGS__)
#define erfcl(...) erfc(__VA_ARGS__)
#define expl(...) exp(__VA_ARGS__)
#define exp2l(...) exp2(__VA_ARGS__)
#define expm1l(...) expm1(__VA_ARGS__)
#define fabsl(...) fabs(__VA_ARGS__)
#define floorl(...) floor(__VA_ARGS__)
#define lgammal(...) lgamma(__VA_ARGS__)
#define logl(...) log(__VA_ARGS__)
#define log10l(...) log10(__VA_ARGS__)
#define log1pl(...) log1p(__VA_ARGS__)
#define log2l(...) log2(__VA_ARGS__)
#define logbl(...) logb(__VA_ARGS__)
#define nearbyintl(...) nearbyint(__VA_ARGS__)
#define rintl(...) rint(__VA_ARGS__)
#define roundl(...) round(__VA_ARGS__)
#define sinl(...) sin(__VA_ARGS__)
#define sinhl(...) sinh(__VA_ARGS__)
#define sqrtl(...) sqrt(__VA_ARGS__)
#define tanl(...) tan(__VA_ARGS__)
#define tanhl(...) tanh(__VA_ARGS__)
#define tgammal(...) tgamma(__VA_ARGS__)
#define truncl(...) trunc(__VA_ARGS__)
#define atan2l(...) atan2(__VA_ARGS__)
#define copysignl(...) copysign(__VA_ARGS__)
#define fdiml(...) fdim(__VA_ARGS__)
#define fmaxl(...) fmax(__VA_ARGS__)
#define fminl(...) fmin(__VA_ARGS__)
#define fmodl(...) fmod(__VA_ARGS__)
#define hypotl(...) hypot(__VA_ARGS__)
#define nextafterl(...) nextafter(__VA_ARGS__)
#define powl(...) pow(__VA_ARGS__)
#define remainderl(...) remainder(__VA_ARGS__)
#define frexpl(...) frexp(__VA_ARGS__)
#define ldexpl(...) ldexp(__VA_ARGS__)
#define scalbnl(...) scalbn(__VA_ARGS__)
#define modfl(...) modf(__VA_ARGS__)
#define nanl(...) nan(__VA_ARGS__)
#define ilogbl(...) ilogb(__VA_ARGS__)
#define lrintl(...) lrint(__VA_ARGS__)
#define lroundl(...) lround(__VA_ARGS__)
#define llrintl(...) llrint(__VA_ARGS__)
#define llroundl(...) llround(__VA_ARGS__)
