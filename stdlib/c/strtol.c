#include <limits.h>
#include <stdlib.h>

typedef unsigned long Unsigned;
#define SIGNED_MAX LONG_MAX
#define UNSIGNED_MAX ULONG_MAX
#include "strtol.h"

// What is not a digit counts as too large for any base.
int __digit_value(int c) { return isdigit(c) ? c - '0' : isalpha(c) ? tolower(c) - 'a' + 10 : 36; }

long strtol(const char *text, char **end, int base) { return convert(text, end, base, 1); }
unsigned long strtoul(const char *text, char **end, int base) { return convert(text, end, base, 0); }
