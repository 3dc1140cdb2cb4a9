#include <stdalign.h>
#include <stdio.h>
#include <wchar.h>

#define KIND(x) _Generic((x), char: "char", int: "int", long: "long", unsigned long long: "ull", float: "float", \
                         double: "double", char *: "text", const char *: "fixed", default: "other")
#define MAX(a, b) ({ __typeof__(a) first = (a); typeof(b) second = (b); first > second ? first : second; })
#define SAY(format, args...) printf(format, ##args)
#define MAYBE(format, ...) printf(format __VA_OPT__(,) __VA_ARGS__)

#define VALUE 1
#pragma push_macro("VALUE")
#undef VALUE
#define VALUE 2
enum { PUSHED = VALUE };
_Pragma("pop_macro(\"VALUE\")")
#pragma GCC diagnostic ignored "-Wall"

struct __attribute__((packed)) pair { alignas(1) char a, b; };
static __inline__ int __attribute__((unused, always_inline)) twice(int x) { return 2 * x; }

static scale(count, factor, text) float factor; char *text; { return count * factor + text[0]; }

static const char *group(int c) {
  switch (c) {
  case '0' ... '9': return "digit";
  case 'a' ... 'z': __attribute__((fallthrough));
  case '_': return "letter";
  }
  return "other";
}

int main(void) {
  const char *fixed = "";
  char c = 0;
  printf("%s %s %s %s %s %s %s %s %s\n", KIND(c), KIND(c + c), KIND(c + 1L), KIND(1 + 1ull), KIND(1.f * 2), KIND(1.f * 2.), KIND("a"), KIND(fixed), KIND((short)1));
  int n = 3, largest = MAX(n++, 2), total = 0;
  for (int i = 0; i < 9; i++) total += ({ if (i == 2) continue; if (i == 5) break; twice(i); });
  SAY("%d %d %g %d %d\n", n, largest, MAX(1.5, 1), total, (n - 4) ?: n++ ?: 9);
  MAYBE("%d %d %d %s %s", VALUE, PUSHED, scale(2, 1.5, "\1"), group('5'), group('q'));
  MAYBE("\n");
  wchar_t wide[] = L"\u00e9\u20ac" "!";
  printf("%d %d %d %d %d\n", (int)wcslen(wide), wide[1], L'\u00e9', (int)alignof(struct pair), __COUNTER__ + __COUNTER__);
#if __has_include(<stdio.h>) && !__has_include("absent.h") && -1 > 0u
#line 500 "elsewhere.y"
  printf("%s:%d\n", __FILE__, __LINE__);
#endif
}
