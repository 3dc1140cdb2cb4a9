// What the routines for 64-bit integers and floating point share. They are written in terms of
// `int` alone, and the compiler calls them for the operators that the machines lack.
//
// A value of two words is passed as its low word and then its high word. It is returned as its low
// word, with the high word left in __high.
//
// Most of the machines can only subtract and test, so a mask or a right shift costs hundreds of
// steps there. The routines therefore double, compare and subtract, and read a word's top bit as
// its sign. Where bits are cheap, they shift.
#pragma once

#define WIDTH __INT_WIDTH__
#define TOP_BIT (-__INT_MAX__ - 1)

extern int __high;

#if __CHEAP_BITS__
#define DOUBLE_WORD(x) (x <<= 1)
#else
#define DOUBLE_WORD(x) (x += x)
#endif

#define IS_BELOW(a, b) ((unsigned)(a) < (unsigned)(b))

// Shifts the pair of words one place to the left.
#define DOUBLE_PAIR(high, low) \
  do { \
    DOUBLE_WORD(high); \
    if (low < 0) high++; \
    DOUBLE_WORD(low); \
  } while (0)

#define NEGATE_PAIR(high, low) (high = low ? -1 - high : -high, low = -low)
