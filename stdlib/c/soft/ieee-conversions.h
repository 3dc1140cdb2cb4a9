// The conversions of ieee.h, to and from whole numbers. In the names, 32 stands for one word and 64
// for two. A number that is out of range becomes the nearest integer in range, and a NaN becomes 0.

static int from_word(int is_negative, int size, int scale) {
  sign = is_negative;
  exponent = HIGH_BITS + WIDTH + scale;
  this_high = rest = 0;
  BELOW_HIGH = size;
  normalise();
  return pack();
}

int NAME(from_u32)(int value) { return from_word(0, value, 0); }
int NAME(from_i32)(int value) { return value < 0 ? from_word(1, -value, 0) : from_word(0, value, 0); }

static int from_pair(int is_negative, int low, int high, int scale) {
  if (!high) return from_word(is_negative, low, scale);
#if FRACTION_BITS >= WIDTH
  sign = is_negative;
  exponent = HIGH_BITS + 2 * WIDTH + scale;
  this_high = 0;
  this_low = high;
  rest = low;
  normalise();
  return pack();
#else
  for (scale += WIDTH; high > 0; scale--) DOUBLE_PAIR(high, low);
  return from_word(is_negative, low ? high | 1 : high, scale);
#endif
}

// For the library: 64 bits times a power of two.
#if WIDTH == 32
int NAME(from_scaled)(int is_negative, int low, int high, int scale) { return from_pair(is_negative, low, high, scale); }
#else
int NAME(from_scaled)(int is_negative, int word, int scale) { return from_word(is_negative, word, scale); }
#endif

int NAME(from_u64)(int low, int high) { return from_pair(0, low, high, 0); }

int NAME(from_i64)(int low, int high) {
  if (high >= 0) return from_pair(0, low, high, 0);
  NEGATE_PAIR(high, low);
  return from_pair(1, low, high, 0);
}

// The two words of the whole part of the unpacked number, which must be at least 1 and fit them.
static int whole_part(void) {
  int count = exponent - HIGH_BITS, high = 0;
  if (count < 0) this_high = (unsigned)this_high >> -count;
  for (; count > 0; count--) {
    DOUBLE_WORD(high);
    if (this_high < 0) high++;
    shift_left();
  }
  if (sign) NEGATE_PAIR(high, this_high);
  __high = high;
  return this_high;
}

static int has_no_whole_part(void) { return exponent < 0 || exponent == NOT_A_NUMBER; }

int NAME(to_i32)(PARAMETER(x)) {
  NAME(unpack)(ARGUMENT(x));
  if (has_no_whole_part()) return 0;
  return exponent < WIDTH - 1 ? whole_part() : sign ? TOP_BIT : __INT_MAX__;
}

int NAME(to_u32)(PARAMETER(x)) {
  NAME(unpack)(ARGUMENT(x));
  if (sign || has_no_whole_part()) return 0;
  return exponent < WIDTH ? whole_part() : -1;
}

int NAME(to_i64)(PARAMETER(x)) {
  NAME(unpack)(ARGUMENT(x));
  if (has_no_whole_part()) return __high = 0;
  if (exponent < 2 * WIDTH - 1) return whole_part();
  __high = sign ? TOP_BIT : __INT_MAX__;
  return sign ? 0 : -1;
}

int NAME(to_u64)(PARAMETER(x)) {
  NAME(unpack)(ARGUMENT(x));
  if (sign || has_no_whole_part()) return __high = 0;
  return exponent < 2 * WIDTH ? whole_part() : (__high = -1);
}

enum { TOWARDS_ZERO, DOWNWARDS, UPWARDS, TO_NEAREST };

static int round_to_whole(PARAMETER(x), int direction) {
  NAME(unpack)(ARGUMENT(x));
  if (exponent >= FRACTION_BITS || exponent == ZERO) return pack();
  shift_right(FRACTION_BITS - exponent);
  if (direction == TO_NEAREST ? should_round_up() : rest && direction == (sign ? DOWNWARDS : UPWARDS)) increment();
  rest = 0;
  exponent = FRACTION_BITS;
  normalise();
  return pack();
}

int NAME(trunc)(PARAMETER(x)) { return round_to_whole(ARGUMENT(x), TOWARDS_ZERO); }
int NAME(floor)(PARAMETER(x)) { return round_to_whole(ARGUMENT(x), DOWNWARDS); }
int NAME(ceil)(PARAMETER(x)) { return round_to_whole(ARGUMENT(x), UPWARDS); }
int NAME(nearest)(PARAMETER(x)) { return round_to_whole(ARGUMENT(x), TO_NEAREST); }
