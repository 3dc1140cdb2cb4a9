// Reads an integer of the type Unsigned, or of its signed form.
#include <ctype.h>
#include <errno.h>

__weak void __set_errno(int error);
int __digit_value(int c);

// A number that is too large becomes the nearest that the type holds.
static Unsigned convert(const char *text, char **end, int base, int is_signed) {
  const char *at = text;
  while (isspace(*at)) at++;
  int is_negative = *at == '-';
  if (is_negative || *at == '+') at++;
  if ((!base || base == 16) && *at == '0' && tolower(at[1]) == 'x' && isxdigit(at[2])) base = 16, at += 2;
  if (!base) base = *at == '0' ? 8 : 10;

  Unsigned limit = is_signed ? (Unsigned)SIGNED_MAX + is_negative : UNSIGNED_MAX, value = 0;
  int overflows = 0;
  for (int digit; (digit = __digit_value(*at)) < base; text = ++at) {
    if (value > (limit - digit) / base) overflows = 1;
    value = value * base + digit;
  }
  if (end) *end = (char *)text;
  if (__set_errno && overflows) __set_errno(ERANGE);
  return overflows ? limit : is_negative ? -value : value;
}
