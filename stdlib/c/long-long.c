#include <inttypes.h>
#include <stdlib.h>

typedef unsigned long long Unsigned;
#define SIGNED_MAX LLONG_MAX
#define UNSIGNED_MAX ULLONG_MAX
#include "strtol.h"

long long strtoll(const char *text, char **end, int base) { return convert(text, end, base, 1); }
unsigned long long strtoull(const char *text, char **end, int base) { return convert(text, end, base, 0); }
long long atoll(const char *text) { return strtoll(text, NULL, 10); }
long long llabs(long long value) { return value < 0 ? -value : value; }
lldiv_t lldiv(long long a, long long b) { return (lldiv_t){a / b, a % b}; }

intmax_t strtoimax(const char *text, char **end, int base) { return strtoll(text, end, base); }
uintmax_t strtoumax(const char *text, char **end, int base) { return strtoull(text, end, base); }
intmax_t imaxabs(intmax_t value) { return llabs(value); }
