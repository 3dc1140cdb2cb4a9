// GNU C's functions on bits. Each reads the top bit as a sign, and doubles.
#define WORD_BITS __INT_WIDTH__
#define LONG_LONG_BITS (int)(sizeof(long long) * WORD_BITS)

int __builtin_popcount(unsigned word) {
  int count = 0;
  for (; word; word += word) count += (int)word < 0;
  return count;
}

int __builtin_popcountll(unsigned long long bits) {
  int count = 0;
  for (; bits; bits <<= 1) count += (long long)bits < 0;
  return count;
}

int __builtin_clz(unsigned word) {
  int count = 0;
  for (; (int)word > 0; word += word) count++;
  return word ? count : WORD_BITS;
}

int __builtin_clzll(unsigned long long bits) {
  int count = 0;
  for (; (long long)bits > 0; bits <<= 1) count++;
  return bits ? count : LONG_LONG_BITS;
}

int __builtin_ctz(unsigned word) {
  int count = WORD_BITS;
  for (; word; word += word) count--;
  return count;
}

int __builtin_ctzll(unsigned long long bits) {
  int count = LONG_LONG_BITS;
  for (; bits; bits <<= 1) count--;
  return count;
}

int __builtin_popcountl(unsigned long word) { return __builtin_popcount(word); }
int __builtin_clzl(unsigned long word) { return __builtin_clz(word); }
int __builtin_ctzl(unsigned long word) { return __builtin_ctz(word); }
