// Copying and filling in the tagged layout, which tagged.oisc describes. These keep each value in
// the width that it has, as that is the best guess at how it will next be used.
#include "memory.h"

#define BYTE 256
#define HALF (BYTE + 65536)
#define MARK (HALF + 1)
#define WORD -0x1f3d0000

#define IS_WORD(cell) ((cell) < 0 || (cell) > MARK)

// Below this, finding out how two addresses are aligned costs more than it saves.
#define LONG_COPY 24

static void set_group(int to, int first, int second, int third, int fourth) {
  __store_cell(to, first);
  __store_cell(to + 1, second);
  __store_cell(to + 2, third);
  __store_cell(to + 3, fourth);
}

void __store_group(int to, int word) {
  int cell = WORD - word;
  if (IS_WORD(cell)) set_group(to, cell, MARK, 0, 0);
  else __store32(to, word);
}

static void copy_group(int to, int from) {
  int first = __load_cell(from);
  if (first < 0 && __load_cell(to) < 0) __store_cell(to, first);
  else set_group(to, first, __load_cell(from + 1), __load_cell(from + 2), __load_cell(from + 3));
}

// Upwards, a value at a time.
static void copy_values(int to, int from, int count) {
  while (count > 0) {
    int cell = __load_cell(from);
    if (cell > 0 && cell <= BYTE) {
      __store8(to++, BYTE - cell);
      from++, count--;
    } else if (count >= 4 && (IS_WORD(cell) || (!cell && !(from & 3)))) {
      __store32(to, __load32(from));
      to += 4, from += 4, count -= 4;
    } else if (count >= 2 && cell > BYTE && cell <= HALF) {
      __store16(to, HALF - cell);
      to += 2, from += 2, count -= 2;
    } else {
      __store8(to++, __load8(from++));
      count--;
    }
  }
}

static void copy_downwards(int to, int from, int count) {
  int is_aligned_alike = !((to - from) & 3);
  to += count, from += count;
  if (is_aligned_alike) {
    for (int tail = to & 3; tail > 0 && count > 0; tail--, count--) __store8(--to, __load8(--from));
    for (; count >= 4; count -= 4) copy_group(to -= 4, from -= 4);
  }
  for (; count > 0; count--) __store8(--to, __load8(--from));
}

void __move(int to, int from, int count) {
  if (to > from && to < from + count) {
    copy_downwards(to, from, count);
    return;
  }
  if (count >= LONG_COPY && !((to < from ? from - to : to - from) & 3)) {
    int head = (4 - (to & 3)) & 3;
    copy_values(to, from, head);
    to += head, from += head, count -= head;
    for (; count >= 4; count -= 4, to += 4, from += 4) copy_group(to, from);
  }
  copy_values(to, from, count);
}

void __fill(int to, int byte, int count) {
  if (__load_cell(to) >= 0) {
    for (int head = (4 - (to & 3)) & 3; head > 0 && count > 0; head--, count--) __store8(to++, byte);
  }
  int half = byte ? 257 * byte : 0, word = byte ? 65537 * half : 0;
  for (; count >= 4; count -= 4, to += 4) {
    int cell = __load_cell(to);
    if (!cell && !byte && !__load_cell(to + 1)) continue;
    if (!cell) __store_group(to, word);
    else if (IS_WORD(cell)) __store32(to, word);
    else if (cell > BYTE) set_group(to, HALF - half, 0, HALF - half, 0);
    else set_group(to, BYTE - byte, BYTE - byte, BYTE - byte, BYTE - byte);
  }
  for (; count > 0; count--) __store8(to++, byte);
}
