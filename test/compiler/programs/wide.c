#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t hash(const char *text) {
  uint64_t h = UINT64_C(14695981039346656037);
  while (*text) h = (h ^ (unsigned char)*text++) * 1099511628211u;
  return h;
}

static int64_t fibonacci(int n, int64_t a, int64_t b) { return n ? fibonacci(n - 1, b, a + b) : a; }

static const char *name(long long value) {
  switch (value) {
  case 1: return "one";
  case 4294967297: return "more";
  case -1: return "less";
  default: return "other";
  }
}

int main(void) {
  long long one = 1, read;
  printf("%lld %lld %lld\n", 1LL << 40, one << 40, -2147483648 / one);
  printf("%" PRIx64 " %" PRId64 " %" PRId64 " %" PRIu64 "\n", hash("oisc"), fibonacci(90, 0, 1), INT64_MIN, UINT64_MAX);
  printf("%s %s %s %s\n", name(one), name(one + (one << 32)), name(-one), name(4294967295u));
  printf("%d %d %d\n", -one < 1u, -one < 1ull, (unsigned)one * 2654435761 > 0);

  // The formats that suit a computer whose long has 64 bits.
  int64_t large = one << 35;
  printf("%ld %llu [%-14lld] [%+020lld] [%#llx] [%.3lld]\n", large, (unsigned long long)sizeof(char), -large, large, large, one);
  int length = 0, found = sscanf("-90000000000 0x100000000 rest", "%ld %lli%n", &large, &read, &length);
  printf("%d %lld %lld %d\n", found, (long long)large, read, length);

  printf("%lld %d ", strtoll("-123456789012", NULL, 10), errno);
  read = strtoll("9223372036854775808", NULL, 10);
  printf("%lld %d\n", read, errno == ERANGE);
  printf("%d %d %d\n", __builtin_popcountll(large), __builtin_clzll(one << 40), __builtin_ctz(48));
}
