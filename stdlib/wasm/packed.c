// Linear memory where shifts and masks are cheap: four bytes to a value, lowest first.
#include "memory.h"

void __store_group(int to, int word) { __store32(to, word); }

// The stores are aligned. The loads may not be, which still costs less than a byte at a time.
void __move(int to, int from, int count) {
  if (to <= from || to >= from + count) {
    for (; count > 0 && to & 3; count--) __store8(to++, __load8(from++));
    for (; count >= 4; count -= 4, to += 4, from += 4) __store32(to, __load32(from));
    for (; count > 0; count--) __store8(to++, __load8(from++));
    return;
  }
  to += count, from += count;
  for (; count > 0 && to & 3; count--) __store8(--to, __load8(--from));
  for (; count >= 4; count -= 4) __store32(to -= 4, __load32(from -= 4));
  for (; count > 0; count--) __store8(--to, __load8(--from));
}

void __fill(int to, int byte, int count) {
  int word = byte | byte << 8;
  word |= word << 16;
  for (; count > 0 && to & 3; count--) __store8(to++, byte);
  for (; count >= 4; count -= 4, to += 4) __store32(to, word);
  for (; count > 0; count--) __store8(to++, byte);
}
