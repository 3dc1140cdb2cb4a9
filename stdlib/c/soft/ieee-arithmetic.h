// The arithmetic and the comparisons of ieee.h.

int NAME(neg)(PARAMETER(x)) { return RESULT(negated(x_high), x_low); }

// The other operand is the larger in size.
static int add_to_larger(void) {
  int is_difference = sign != other_sign, distance = other_exponent - exponent;
  if (other_exponent == INFINITE && !distance && is_difference) return special(NOT_A_NUMBER);
  sign = other_sign;
  exponent = other_exponent;
  if (exponent >= INFINITE) return pack();
  // Less than a quarter of the last place cannot change the rounding.
  if (distance > FRACTION_BITS + 2) this_high = LOW(this_low =) 0;
  else if (distance) shift_right(distance);

  if (!is_difference) {
    ADD(this, other);
    if (this_high >= 2 * UNIT) halve(), exponent++;
    return pack();
  }
  if (rest) increment(), rest = -rest;
  SUBTRACT(other, this);
  this_high = other_high;
  LOW(this_low = other_low;)
  normalise();
  if (exponent == ZERO) sign = 0;
  return pack();
}

int NAME(add)(PARAMETER(a), PARAMETER(b)) {
  int first_high = magnitude(a_high), second_high = magnitude(b_high);
  LOW(int first_low = a_low, second_low = b_low;)
  if (IS_LESS(first, second)) unpack_both(ARGUMENT(a), ARGUMENT(b));
  else unpack_both(ARGUMENT(b), ARGUMENT(a));
  return add_to_larger();
}

int NAME(sub)(PARAMETER(a), PARAMETER(b)) { return NAME(add)(ARGUMENT(a), LOW(b_low,) negated(b_high)); }

// Long multiplication from the top bit down. The significand holds the low part of the product so
// far, and what overflows it is counted in `carried`, which is returned.
static int multiply_by(int bits, int count, int carried) {
  do {
    DOUBLE(this);
    DOUBLE_WORD(carried);
    if (bits < 0) ADD(this, other);
    DOUBLE_WORD(bits);
    for (; this_high >= 2 * UNIT; carried++) this_high -= 2 * UNIT;
  } while (--count > 0);
  return carried;
}

int NAME(mul)(PARAMETER(a), PARAMETER(b)) {
  unpack_both(ARGUMENT(a), ARGUMENT(b));
  sign = sign != other_sign;
  int has_zero = exponent == ZERO || other_exponent == ZERO;
  if (exponent >= INFINITE || other_exponent >= INFINITE) {
    return special(has_zero ? NOT_A_NUMBER : exponent > other_exponent ? exponent : other_exponent);
  }
  if (has_zero) return special(ZERO);

  int bits = this_high << (WIDTH - 1 - HIGH_BITS) LOW(, low_bits = this_low);
  this_high = LOW(this_low =) 0;
  int high = multiply_by(bits, HIGH_BITS + 1, 0);
#if FRACTION_BITS >= WIDTH
  // The low word may overflow, once. Its first four rounds show whether it has, or is about to.
  int start = multiply_by(low_bits, 4, 0), low = multiply_by(low_bits << 4, WIDTH - 4, start);
  if (start >= 16 || (start >= 8 && low >= 0)) high++;
#endif
  rest = this_high << (WIDTH - 1 - HIGH_BITS);
  LOW(if (this_low) rest++; this_low = low;)
  this_high = high;
  exponent += other_exponent + 1;
  normalise();
  return pack();
}

// The next bits of a long division, whose remainder is the significand.
static int quotient_bits(int count) {
  int quotient = 0;
  do {
    DOUBLE_WORD(quotient);
    if (this_high >= other_high LOW(&& (this_high > other_high || !IS_BELOW(this_low, other_low)))) {
      SUBTRACT(this, other);
      quotient++;
    }
    DOUBLE(this);
  } while (--count > 0);
  return quotient;
}

int NAME(div)(PARAMETER(a), PARAMETER(b)) {
  unpack_both(ARGUMENT(a), ARGUMENT(b));
  sign = sign != other_sign;
  if (exponent == NOT_A_NUMBER || other_exponent == NOT_A_NUMBER) return special(NOT_A_NUMBER);
  if (exponent == ZERO || exponent == INFINITE) return special(exponent == other_exponent ? NOT_A_NUMBER : exponent);
  if (other_exponent == ZERO || other_exponent == INFINITE) return special(other_exponent == ZERO ? INFINITE : ZERO);

  exponent -= other_exponent;
  if (IS_LESS(this, other)) shift_left(), exponent--;
  int high = quotient_bits(HIGH_BITS + 1) LOW(, low = quotient_bits(WIDTH));
  if (quotient_bits(1)) rest = TOP_BIT;
  if (!IS_ZERO(this)) rest++;
  this_high = high;
  LOW(this_low = low;)
  return pack();
}

// Digit by digit: each round brings down two bits, and tries to take away four times the root so far, plus one.
int NAME(sqrt)(PARAMETER(x)) {
  NAME(unpack)(ARGUMENT(x));
  if (sign && exponent != ZERO) return special(NOT_A_NUMBER);
  if (exponent == ZERO || exponent >= INFINITE) return pack();
  if (exponent % 2) shift_left(), exponent--;
  exponent /= 2;

  int root_high = 0, left_high = 0, trial_high = 0, fits;
  LOW(int root_low = 0, left_low = 0, trial_low = 0;)
  for (int count = FRACTION_BITS + 1;; count--) {
    for (int bits = 2; bits > 0; bits--) {
      DOUBLE(left);
      if (this_high >= 2 * UNIT) this_high -= 2 * UNIT, LOWEST(left)++;
      DOUBLE(this);
    }
    fits = IS_LESS(trial, left);
    if (fits) {
      LOWEST(trial)++;
      SUBTRACT(left, trial);
      LOWEST(trial)++;
    }
    if (!count) break;
    DOUBLE(trial);
    DOUBLE(root);
    if (fits) LOWEST(root)++;
  }
  // A square root never lies just halfway between two numbers.
  if (fits) rest = TOP_BIT + 1;
  this_high = root_high;
  LOW(this_low = root_low;)
  return pack();
}

enum { LESS = -1, EQUAL, GREATER, UNORDERED };

#define IS_NAN(x) (x##_high >= INFINITE_BITS && (x##_high > INFINITE_BITS LOW(|| x##_low)))

static int compare(PARAMETER(a), PARAMETER(b)) {
  int a_sign = 1, b_sign = 1;
  if (a_high < 0) a_high -= SIGN_BIT, a_sign = -1;
  if (b_high < 0) b_high -= SIGN_BIT, b_sign = -1;
  if (IS_NAN(a) || IS_NAN(b)) return UNORDERED;
  if (a_sign != b_sign) return IS_ZERO(a) && IS_ZERO(b) ? EQUAL : a_sign;
  if (a_high != b_high) return a_high > b_high ? a_sign : -a_sign;
  LOW(if (a_low != b_low) return IS_BELOW(b_low, a_low) ? a_sign : -a_sign;)
  return EQUAL;
}

int NAME(eq)(PARAMETER(a), PARAMETER(b)) { return compare(ARGUMENT(a), ARGUMENT(b)) == EQUAL; }
int NAME(lt)(PARAMETER(a), PARAMETER(b)) { return compare(ARGUMENT(a), ARGUMENT(b)) < EQUAL; }
int NAME(le)(PARAMETER(a), PARAMETER(b)) { return compare(ARGUMENT(a), ARGUMENT(b)) <= EQUAL; }
