#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double HALF = 0.5;
static float steps[] = {1 / 3.0, HALF * 3, 16777217, -7};

static float average(float a, float b) { return (a + b) / 2; }

int main(void) {
  double zero = 0, tenth = 0.1, sum = 0;
  for (int i = 0; i < 10; i++) sum += tenth;
  printf("%d %.17g %.9g %.1f %g\n", sum == 1, sum, steps[0], steps[2], average(steps[1], steps[3]));
  printf("%g %g %g %d %d %d\n", 1 / zero, -1 / zero, -zero, zero / zero == zero / zero, zero / zero >= 0, !-zero);
  printf("%g %g %g %g %g\n", DBL_MAX, DBL_MIN, DBL_EPSILON, FLT_MAX, DBL_TRUE_MIN / 2);

  int whole = 7;
  unsigned char small = 200.9;
  whole *= 1.5;
  tenth++;
  printf("%d %d %d %u %lld %g\n", whole, small, (int)-tenth, (unsigned)(tenth * 3e9), (long long)(tenth * -1e15), tenth);
  printf("%g\n", tenth--);

  union { float number; unsigned bits; } single = {-1.5f};
  printf("%x [%8.3f] [%-9.2e] [%+G] [%#.0f] [%010.2f] [%5F] [%a] [%Lg]\n", single.bits, M_PI, 1234.5, 1e-10, 2.5, -0.125, INFINITY, 0.1, 1.25L);

  float x;
  double y;
  char rest[8];
  int found = sscanf("1.5e3 -.25x", "%f %lf%s", &x, &y, rest);
  printf("%d %g %g %s\n", found, x, y, rest);

  int power;
  double fraction = frexp(sum * 48, &power), part, left = modf(-tenth * 25, &part);
  printf("%g %d %g %g %g %g %ld\n", fraction, power, left, part, round(-2.5 + zero), rint(2.5 + zero), lround(tenth * 15));
  printf("%d %d %g %g ", (int)pow(10, 2 + zero), (int)log10(1000 + zero), cbrt(27 + zero), hypot(3 + zero, 4));
  printf("%d ", errno);
  y = sqrt(zero - 1);
  printf("%d %d ", isnan(y) != 0, errno == EDOM);
  y = exp(1000 + zero);
  printf("%d %d\n", isinf(y), errno == ERANGE);
}
