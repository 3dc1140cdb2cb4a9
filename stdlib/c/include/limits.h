#pragma once

// A plain char is a whole word.
#define CHAR_BIT __INT_WIDTH__
#define INT_MAX __INT_MAX__
#define INT_MIN (-INT_MAX - 1)
#define UINT_MAX (INT_MAX * 2u + 1)
#define CHAR_MAX INT_MAX
#define CHAR_MIN INT_MIN
#define SCHAR_MAX 127
#define SCHAR_MIN (-128)
#define UCHAR_MAX 255
#define SHRT_MAX 32767
#define SHRT_MIN (-SHRT_MAX - 1)
#if __INT_WIDTH__ > 16
#define USHRT_MAX 65535
#else
#define USHRT_MAX UINT_MAX
#endif
#define LONG_MAX INT_MAX
#define LONG_MIN INT_MIN
#define ULONG_MAX UINT_MAX
#if __INT_WIDTH__ == 16
#define LLONG_MAX 2147483647ll
#elif __INT_WIDTH__ <= 64
#define LLONG_MAX 9223372036854775807ll
#else
#define LLONG_MAX INT_MAX
#endif
#define LLONG_MIN (-LLONG_MAX - 1)
#define ULLONG_MAX (LLONG_MAX * 2ull + 1)
