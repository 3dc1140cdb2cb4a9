// Long numbers for converting between binary and decimal, exactly. Each is an array of limbs, lowest
// first, in one of two bases that leave room in a word to multiply by ten.
#pragma once

enum { BINARY_LIMB_BITS = 27, BINARY_LIMB = 1 << BINARY_LIMB_BITS, DECIMAL_LIMB_DIGITS = 8, DECIMAL_LIMB = 100000000 };

// These add `carry` to the product, and return what overflows the highest limb.
static int times_ten_in_binary(int *limb, int *end, int carry) {
  for (; limb < end; limb++) {
    int product = *limb * 10 + carry;
    for (carry = 0; product >= BINARY_LIMB; carry++) product -= BINARY_LIMB;
    *limb = product;
  }
  return carry;
}

static int times_two_in_decimal(int *limb, int *end, int carry) {
  for (; limb < end; limb++) {
    int product = *limb * 2 + carry;
    if ((carry = product >= DECIMAL_LIMB)) product -= DECIMAL_LIMB;
    *limb = product;
  }
  return carry;
}
