#include <ctype.h>
#include <stdlib.h>

int abs(int value) { return value < 0 ? -value : value; }
long labs(long value) { return abs(value); }

div_t div(int a, int b) { return (div_t){a / b, a % b}; }
ldiv_t ldiv(long a, long b) { return (ldiv_t){a / b, a % b}; }

// There is no environment.
char *getenv(const char *name) { return NULL; }

int atoi(const char *text) {
  while (isspace(*text)) text++;
  int sign = *text, value = 0;
  if (sign == '-' || sign == '+') text++;
  for (int c; isdigit(c = *text); text++) value = value * 10 + (c - '0');
  return sign == '-' ? -value : value;
}

long atol(const char *text) { return atoi(text); }

// A lagged Fibonacci generator, since adding is what these machines do best. Its terms stay within
// RAND_MAX, so it gives the same numbers at any word size.
enum { LONG_LAG = 31, SHORT_LAG = 3 };
static int terms[LONG_LAG];
static int oldest = -1;

static int add_wrapping(int a, int b) {
  int excess = a - (RAND_MAX - b) - 1;
  return excess < 0 ? a + b : excess;
}

void srand(unsigned seed) {
  // The longest period needs an odd term, and the seed is stirred into the others.
  int term = seed % (RAND_MAX + 1u), previous = 12345;
  for (int at = 0; at < 2 * LONG_LAG; at++) {
    int next = add_wrapping(add_wrapping(term, term), previous) + (term > RAND_MAX / 3);
    previous = term;
    term = next > RAND_MAX ? 0 : next;
    terms[at < LONG_LAG ? at : at - LONG_LAG] = term;
  }
  terms[0] = 1;
  oldest = 0;
}

int rand(void) {
  if (oldest < 0) srand(1);
  int at = oldest, recent = at < SHORT_LAG ? at + LONG_LAG - SHORT_LAG : at - SHORT_LAG;
  oldest = at == LONG_LAG - 1 ? 0 : at + 1;
  return terms[at] = add_wrapping(terms[at], terms[recent]);
}

void *bsearch(const void *key, const void *base, size_t count, size_t size, int (*compare)(const void *, const void *)) {
  for (int low = 0, high = count; low < high;) {
    int middle = low + (high - low) / 2, *element = (int *)base + middle * size;
    int order = compare(key, element);
    if (!order) return element;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return NULL;
}

// Shell sort, which needs no stack and no more memory.
void qsort(void *base, size_t count, size_t size, int (*compare)(const void *, const void *)) {
  int *first = base, *end = first + count * size, gap = 1;
  while (gap < (int)count / 3) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    int step = gap * size;
    for (int *next = first + step; next < end; next += size) {
      for (int *low = next - step; low >= first && compare(low, low + step) > 0; low -= step) {
        for (int *a = low, *b = low + step; a < low + size; a++, b++) {
          int held = *a;
          *a = *b;
          *b = held;
        }
      }
    }
  }
}
