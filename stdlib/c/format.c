// printf and its family. For a constant format, the compiler calls the __format functions itself.
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

// These are linked only if the program passes such a number to a variadic function.
__weak int __format_wide(long long value, int conversion, int padding, int sign, int alternate, int width, int precision);
__weak int __format_float(double value, int conversion, int padding, int sign, int alternate, int width, int precision);

// Zero where a short fills the word.
#define SHORT_RANGE (USHRT_MAX + 1u)

// Where sprintf is writing. If nothing calls it, these fold away.
static int is_buffered, room;
static char *cursor;

void __put(int c) {
  if (!is_buffered) __out c;
  else if (room > 0) *cursor++ = c, room--;
}

void __repeat(int c, int count) {
  for (; count > 0; count--) __put(c);
}

// Each of these returns how many bytes it wrote. A precision that was not given is negative.
int __format_text(const char *text, int left, int width, int precision) {
  int length = 0;
  while (length != precision && text[length]) length++;
  if (!left) __repeat(' ', width - length);
  for (int at = 0; at < length; at++) __put(text[at]);
  if (left) __repeat(' ', width - length);
  return width > length ? width : length;
}

int __format_char(int c, int left, int width) {
  if (!left) __repeat(' ', width - 1);
  __put(c);
  if (left) __repeat(' ', width - 1);
  return width > 1 ? width : 1;
}

// `padding` is '-', '0' or else blanks. `sign` is what a positive number starts with: '+', ' ' or nothing.
int __format_number(int value, int conversion, int padding, int sign, int alternate, int width, int precision) {
  static char digits[__INT_WIDTH__ / 3 + 2];
  int base = conversion == 'o' ? 8 : conversion == 'x' || conversion == 'X' ? 16 : 10;
  if (conversion != 'd' && conversion != 'i') sign = 0;
  else if (value < 0) sign = '-', value = -value;
  int has_prefix = alternate && base == 16 && value;

  int count = 0;
  for (unsigned rest = value; rest; rest /= base) {
    int digit = rest % base;
    digits[count++] = digit < 10 ? digit + '0' : digit + conversion - 'x' + 'a' - 10;
  }
  int zeros = (precision < 0 ? 1 : precision) - count;
  if (zeros <= 0) zeros = alternate && base == 8;
  int length = count + zeros;
  if (sign) length++;
  if (has_prefix) length += 2;
  int spare = width > length ? width - length : 0;

  if (padding == '0' && precision < 0) zeros += spare;
  else if (padding != '-') __repeat(' ', spare);
  if (sign) __put(sign);
  if (has_prefix) __put('0'), __put(conversion);
  __repeat('0', zeros);
  while (count > 0) __put(digits[--count]);
  if (padding == '-') __repeat(' ', spare);
  return length + spare;
}

int vprintf(const char *format, va_list arguments) {
  int written = 0;
  for (int c; (c = *format++);) {
    if (c != '%') {
      __put(c);
      written++;
      continue;
    }
    int padding = ' ', sign = 0, alternate = 0, width = 0, precision = -1;
    for (;;) {
      c = *format++;
      if (c == '-' || c == '0') padding = padding == '-' ? '-' : c;
      else if (c == '+' || c == ' ') sign = sign == '+' ? '+' : c;
      else if (c == '#') alternate = 1;
      else break;
    }
    if (c == '*') width = va_arg(arguments, int), c = *format++;
    for (; c >= '0' && c <= '9'; c = *format++) width = width * 10 + c - '0';
    if (width < 0) padding = '-', width = -width;
    if (c == '.') {
      precision = 0;
      if ((c = *format++) == '*') precision = va_arg(arguments, int), c = *format++;
      for (; c >= '0' && c <= '9'; c = *format++) precision = precision * 10 + c - '0';
    }
    unsigned range = 0;
    for (; c == 'h'; c = *format++) range = range ? 256 : SHORT_RANGE;
    while (c == 'l' || c == 'z' || c == 'j' || c == 't') c = *format++;

#if __INT_WIDTH__ < 64
    if (__format_wide && (format[-2] == 'j' || (format[-2] == 'l' && format[-3] == 'l')) && c) {
      written += __format_wide(va_arg(arguments, long long), c, padding, sign, alternate, width, precision);
      continue;
    }
#endif
#if __INT_WIDTH__ == 32 || __INT_WIDTH__ == 64
    if (__format_float) {
      if (c == 'L') c = *format++;
      int letter = c < 'a' ? c - 'A' + 'a' : c;
      if (letter == 'a' || (letter >= 'e' && letter <= 'g')) {
        written += __format_float(va_arg(arguments, double), c, padding, sign, alternate, width, precision);
        continue;
      }
    }
#endif
    switch (c) {
    case 0:
      return written;
    case 's':
      written += __format_text(va_arg(arguments, char *), padding == '-', width, precision);
      break;
    case 'c':
      written += __format_char(va_arg(arguments, int), padding == '-', width);
      break;
    case 'p':
      c = 'x', alternate = 1;
    case 'd': case 'i': case 'u': case 'o': case 'x': case 'X':
      int value = va_arg(arguments, int);
      if (range) value %= range;
      if (range && (c == 'd' || c == 'i') && value + value >= range) value -= range;
      written += __format_number(value, c, padding, sign, alternate, width, precision);
      break;
    default:
      if (c != '%') __put('%'), written++;
      __put(c), written++;
    }
  }
  return written;
}

int vfprintf(FILE *stream, const char *format, va_list arguments) { return vprintf(format, arguments); }

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments) {
  is_buffered = 1;
  cursor = buffer;
  room = (size > INT_MAX ? INT_MAX : size) - 1;
  int written = vprintf(format, arguments);
  if (size > 0) *cursor = 0;
  is_buffered = 0;
  return written;
}

int vsprintf(char *buffer, const char *format, va_list arguments) {
  return vsnprintf(buffer, INT_MAX, format, arguments);
}

int printf(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  return vprintf(format, arguments);
}

int fprintf(FILE *stream, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  return vprintf(format, arguments);
}

int sprintf(char *buffer, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  return vsprintf(buffer, format, arguments);
}

int snprintf(char *buffer, size_t size, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  return vsnprintf(buffer, size, format, arguments);
}
