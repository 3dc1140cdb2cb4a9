// printf's conversions of a long long of two words.
#include "format.h"

// Dividing two words is dear, so one division takes off as many digits as a word holds.
#if __INT_WIDTH__ < 32
#define GROUP_OF(base) (base == 10 ? 10000 : 4096)
#else
#define GROUP_OF(base) (base == 10 ? 1000000000 : 1 << 24)
#endif

int __format_wide(long long value, int conversion, int padding, int sign, int alternate, int width, int precision) {
  static char digits[2 * __INT_WIDTH__ / 3 + 2];
  int base = conversion == 'o' ? 8 : conversion == 'x' || conversion == 'X' ? 16 : 10, count = 0;
  if (conversion != 'd' && conversion != 'i') sign = 0;
  else if (value < 0) sign = '-', value = -value;

  for (unsigned long long rest = value; rest;) {
    unsigned group = GROUP_OF(base), part = rest;
    rest /= group;
    part -= (unsigned)rest * group;
    for (int place = 1; rest ? place < group : part; place *= base) {
      int digit = (int)part % base;
      part = (int)part / base;
      digits[count++] = digit < 10 ? digit + '0' : digit + conversion - 'x' + 'a' - 10;
    }
  }
  int zeros = (precision < 0 ? 1 : precision) - count;
  if (zeros <= 0) zeros = alternate && base == 8;
  if (padding == '0' && precision >= 0) padding = ' ';
  int length = start_field(count + zeros, sign, alternate && base == 16 && value ? conversion : 0, padding, width);
  __repeat('0', zeros);
  while (count > 0) __put(digits[--count]);
  return end_field(length, padding, width);
}
