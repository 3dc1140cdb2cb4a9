#pragma once
#include <stdint.h>

// A long long is converted with "ll", and any type of one word needs nothing.
#if __INT_WIDTH__ < 32
#define __LENGTH_32 "ll"
#else
#define __LENGTH_32
#endif

#define PRId8 "d"
#define PRId16 "d"
#define PRId32 __LENGTH_32 "d"
#define PRId64 "lld"
#define PRIdMAX "lld"
#define PRIdPTR "d"

#define PRIi8 "i"
#define PRIi16 "i"
#define PRIi32 __LENGTH_32 "i"
#define PRIi64 "lli"
#define PRIiMAX "lli"
#define PRIiPTR "i"

#define PRIu8 "u"
#define PRIu16 "u"
#define PRIu32 __LENGTH_32 "u"
#define PRIu64 "llu"
#define PRIuMAX "llu"
#define PRIuPTR "u"

#define PRIo8 "o"
#define PRIo16 "o"
#define PRIo32 __LENGTH_32 "o"
#define PRIo64 "llo"
#define PRIoMAX "llo"
#define PRIoPTR "o"

#define PRIx8 "x"
#define PRIx16 "x"
#define PRIx32 __LENGTH_32 "x"
#define PRIx64 "llx"
#define PRIxMAX "llx"
#define PRIxPTR "x"

#define PRIX8 "X"
#define PRIX16 "X"
#define PRIX32 __LENGTH_32 "X"
#define PRIX64 "llX"
#define PRIXMAX "llX"
#define PRIXPTR "X"

#define SCNd8 "d"
#define SCNd16 "d"
#define SCNd32 __LENGTH_32 "d"
#define SCNd64 "lld"
#define SCNdMAX "lld"
#define SCNdPTR "d"

#define SCNi8 "i"
#define SCNi16 "i"
#define SCNi32 __LENGTH_32 "i"
#define SCNi64 "lli"
#define SCNiMAX "lli"
#define SCNiPTR "i"

#define SCNu8 "u"
#define SCNu16 "u"
#define SCNu32 __LENGTH_32 "u"
#define SCNu64 "llu"
#define SCNuMAX "llu"
#define SCNuPTR "u"

#define SCNo8 "o"
#define SCNo16 "o"
#define SCNo32 __LENGTH_32 "o"
#define SCNo64 "llo"
#define SCNoMAX "llo"
#define SCNoPTR "o"

#define SCNx8 "x"
#define SCNx16 "x"
#define SCNx32 __LENGTH_32 "x"
#define SCNx64 "llx"
#define SCNxMAX "llx"
#define SCNxPTR "x"

intmax_t imaxabs(intmax_t value);
intmax_t strtoimax(const char *text, char **end, int base);
uintmax_t strtoumax(const char *text, char **end, int base);
