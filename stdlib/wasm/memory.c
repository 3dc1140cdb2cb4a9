// The instructions on linear memory as a whole. Those that take a range return whether it is valid.
#include "memory.h"

#define PAGE_BITS 16

int __memory_grow(unsigned pages) {
  unsigned old = (unsigned)__memory_size >> PAGE_BITS;
  if (pages > (MAX_MEMORY >> PAGE_BITS) - old) return -1;
  __memory_size += pages << PAGE_BITS;
  return old;
}

int __memory_copy(int to, int from, int count) {
  if (!IS_IN_MEMORY(to, count) || !IS_IN_MEMORY(from, count)) return 0;
  __move(to, from, count);
  return 1;
}

int __memory_fill(int to, int value, int count) {
  if (!IS_IN_MEMORY(to, count)) return 0;
  __fill(to, value & 255, count);
  return 1;
}

int __memory_init(int to, int from, int count, int *words, int length) {
  if (!IS_IN_MEMORY(to, count) || !IS_WITHIN(from, count, length)) return 0;
  __unpack(to, words, from, count);
  return 1;
}

// Stores the lowest bytes of a word.
static void store_bytes(int to, unsigned word, int count) {
  for (; count > 0; count--, word >>= 8) __store8(to++, word & 255);
}

void __unpack(int to, int *words, int from, int count) {
  int skipped = from & 3;
  words += from >> 2;
  if (skipped && count > 0) {
    int first = 4 - skipped < count ? 4 - skipped : count;
    store_bytes(to, (unsigned)*words++ >> 8 * skipped, first);
    to += first, count -= first;
  }
  if (to & 3) {
    for (; count >= 4; count -= 4, to += 4) store_bytes(to, *words++, 4);
  } else {
    for (; count >= 4; count -= 4, to += 4) __store_group(to, *words++);
  }
  if (count > 0) store_bytes(to, *words, count);
}

int __string_length(int start) {
  int end = start;
  while (__load8(end)) end++;
  return end - start;
}
