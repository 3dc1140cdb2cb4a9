// scanf's conversions to a long long of two words.
#include <ctype.h>

int __digit_value(int c);
int __scan_peek(void);
int __scan_take(void);

// Returns whether it found a number. A base of 0 follows the number's prefix.
int __scan_wide(int base, long long *target) {
  int found = 0, sign = __scan_peek();
  if (sign == '-' || sign == '+') __scan_take();
  if (__scan_peek() == '0') {
    __scan_take(), found = 1;
    if ((!base || base == 16) && tolower(__scan_peek()) == 'x') __scan_take(), base = 16;
    if (!base) base = 8;
  }
  if (!base) base = 10;
  long long value = 0;
  for (int digit; (digit = __digit_value(__scan_peek())) < base; __scan_take()) value = value * base + digit, found = 1;
  if (found && target) *target = sign == '-' ? -value : value;
  return found;
}
