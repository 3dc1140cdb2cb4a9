// What the conversions of printf share. `padding` is '-', '0' or else blanks. `sign` is what a
// positive number starts with: '+', ' ' or nothing. A precision that was not given is negative.
#pragma once

void __put(int c);
void __repeat(int c, int count);

// Writes what comes before a number's digits, of which there are `length`: any blanks, the sign, "0x"
// if `prefix` is its letter, and any zeros. Returns the length with the sign and prefix.
static int start_field(int length, int sign, int prefix, int padding, int width) {
  length += (sign != 0) + (prefix ? 2 : 0);
  if (padding != '-' && padding != '0') __repeat(' ', width - length);
  if (sign) __put(sign);
  if (prefix) __put('0'), __put(prefix);
  if (padding == '0') __repeat('0', width - length);
  return length;
}

static int end_field(int length, int padding, int width) {
  if (padding == '-') __repeat(' ', width - length);
  return width > length ? width : length;
}
