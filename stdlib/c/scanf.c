#include <ctype.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

int __digit_value(int c);
// These are linked only if a format, or the argument of a variadic function, calls for them.
__weak int __scan_wide(int base, long long *target);
__weak int __scan_float(int is_double, void *target);
// Counts the bytes that have been taken, or with 0 starts again.
__weak void __scan_count(int change);
__weak int __scan_counted(void);

// Where sscanf is reading. If nothing calls it, this folds away.
static const char *source;
// How many more bytes the conversion may take.
static int room;

int __scan_peek(void) {
  if (room <= 0) return EOF;
  return !source ? ungetc(getchar(), stdin) : *source ? *source : EOF;
}

int __scan_take(void) {
  room--;
  if (__scan_count) __scan_count(1);
  return source ? *source++ : getchar();
}

static void skip_spaces(void) {
  while (isspace(__scan_peek())) __scan_take();
}

// These readers return whether they found anything. A base of 0 follows the number's prefix.
static int read_number(int base, int *result) {
  int value = 0, found = 0, sign = __scan_peek();
  if (sign == '-' || sign == '+') __scan_take();
  if (__scan_peek() == '0') {
    __scan_take(), found = 1;
    if ((!base || base == 16) && tolower(__scan_peek()) == 'x') __scan_take(), base = 16;
    if (!base) base = 8;
  }
  if (!base) base = 10;
  for (int digit; (digit = __digit_value(__scan_peek())) < base; __scan_take()) value = value * base + digit, found = 1;
  if (found && result) *result = sign == '-' ? -value : value;
  return found;
}

// The set of a %[ conversion lies between `set` and `end`.
static int is_in_set(int c, const char *set, const char *end) {
  int is_negated = *set == '^';
  for (set += is_negated; set < end; set++) {
    int low = *set;
    if (set[1] == '-' && set + 2 < end) set += 2;
    if (c >= low && c <= *set) return !is_negated;
  }
  return is_negated;
}

static int read_text(int conversion, const char *set, const char *end, char *text) {
  int found = 0;
  for (int c; (c = __scan_peek()) != EOF; __scan_take(), found = 1) {
    if (conversion == 's' ? isspace(c) : conversion == '[' && !is_in_set(c, set, end)) break;
    if (text) *text++ = c;
  }
  if (found && text && conversion != 'c') *text = 0;
  return found;
}

#define BASE_OF(c) (c == 'x' || c == 'X' ? 16 : c == 'o' ? 8 : c == 'i' ? 0 : 10)

static int scan(const char *format, va_list arguments) {
  int assigned = 0;
  if (__scan_count) __scan_count(0);
  for (int c; (c = *format++);) {
    room = INT_MAX;
    if (isspace(c)) {
      skip_spaces();
      continue;
    }
    int width = 0, converts = c == '%' && *format != '%', assigns = converts && *format != '*';
    if (c == '%') {
      if (converts && !assigns) format++;
      while (isdigit(c = *format++)) width = width * 10 + c - '0';
      while (c == 'l' || c == 'h' || c == 'z' || c == 'j' || c == 't') c = *format++;
      if (__scan_float && c == 'L') c = *format++;
      if (!c) break;
      if (__scan_count && c == 'n') {
        if (assigns) *va_arg(arguments, int *) = __scan_counted();
        continue;
      }
      if (c != 'c' && c != '[') skip_spaces();
    }
    if (__scan_peek() == EOF) return assigned ? assigned : EOF;
    if (!converts) {
      if (__scan_peek() != c) break;
      __scan_take();
      continue;
    }

    const char *set = format;
    if (c == '[') {
      // The first member may be ']' itself.
      if (*format == '^') format++;
      do {
        if (!*format) return assigned;
      } while (*++format != ']');
      format++;
    }
    room = width ? width : c == 'c' ? 1 : INT_MAX;
    void *target = assigns ? va_arg(arguments, void *) : NULL;
    if (c == 'c' || c == 's' || c == '[') {
      if (!read_text(c, set, format - 1, target)) break;
    } else if (__scan_float && (tolower(c) == 'a' || (tolower(c) >= 'e' && tolower(c) <= 'g'))) {
      if (!__scan_float(tolower(format[-2]) == 'l', target)) break;
    } else if (__scan_wide && (format[-2] == 'j' || (format[-2] == 'l' && format[-3] == 'l'))) {
      if (!__scan_wide(BASE_OF(c), target)) break;
    } else if (!read_number(BASE_OF(c), target)) break;
    assigned += assigns;
  }
  return assigned;
}

int vscanf(const char *format, va_list arguments) { return scan(format, arguments); }
int vfscanf(FILE *stream, const char *format, va_list arguments) { return scan(format, arguments); }

int vsscanf(const char *text, const char *format, va_list arguments) {
  source = text;
  int assigned = scan(format, arguments);
  source = NULL;
  return assigned;
}

int scanf(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  return scan(format, arguments);
}

int fscanf(FILE *stream, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  return scan(format, arguments);
}

int sscanf(const char *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  source = text;
  int assigned = scan(format, arguments);
  source = NULL;
  return assigned;
}
