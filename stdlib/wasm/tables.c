// The instructions on ranges of a table. Each returns whether its ranges are valid.
#include "memory.h"

int __table_fill(int *table, int size, int to, int reference, int count) {
  if (!IS_WITHIN(to, count, size)) return 0;
  while (count-- > 0) table[to++] = reference;
  return 1;
}

int __table_copy(int *table, int size, int *source, int source_size, int to, int from, int count) {
  if (!IS_WITHIN(to, count, size) || !IS_WITHIN(from, count, source_size)) return 0;
  if (to <= from) while (count-- > 0) table[to++] = source[from++];
  else while (count-- > 0) table[to + count] = source[from + count];
  return 1;
}
