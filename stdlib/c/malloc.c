// A block is its size and then that many words. Free blocks form a list in address order, linked
// through their first words, so that neighbours can be joined. Untouched heap lies above __heap_used.
#include <stdlib.h>
#include <string.h>

int *__builtin_heap(void);
// Variable-length arrays, if the program has any, take the far end of the heap.
__weak int *__top_of_arrays(void);

enum { SIZE = -1, NEXT = 0 };

static int first_free;
int __heap_used;

void *malloc(size_t wanted) {
  int size = wanted ? wanted : 1;
  if (size < 0) return NULL;
  for (int *link = &first_free, *block; (block = (int *)*link); link = block) {
    int spare = block[SIZE] - size;
    if (spare < 0) continue;
    if (spare < 2) *link = block[NEXT];
    else {
      block[SIZE] = spare - 1;
      block += spare;
      block[SIZE] = size;
    }
    return block;
  }
  if (size >= __HEAP_SIZE__ - __heap_used) return NULL;
  if (__top_of_arrays && size >= __top_of_arrays() - __builtin_heap() - __heap_used) return NULL;
  int *block = __builtin_heap() + __heap_used + 1;
  __heap_used += size + 1;
  block[SIZE] = size;
  return block;
}

static int *following(int *block) { return block + block[SIZE] + 1; }

void free(void *pointer) {
  int *block = pointer, *link = &first_free, *next;
  if (!block) return;
  while ((next = (int *)*link) && following(next) < block) link = next;
  if (next && following(next) == block) {
    next[SIZE] += block[SIZE] + 1;
    block = next;
    next = (int *)block[NEXT];
  }
  if (next == following(block)) {
    block[SIZE] += next[SIZE] + 1;
    next = (int *)next[NEXT];
  }
  if (following(block) == __builtin_heap() + __heap_used + 1) {
    __heap_used -= block[SIZE] + 1;
    *link = 0;
  } else {
    block[NEXT] = (int)next;
    *link = (int)block;
  }
}

void *calloc(size_t count, size_t size) {
  if (size && count > __HEAP_SIZE__ / size) return NULL;
  void *block = malloc(count * size);
  return block ? memset(block, 0, count * size) : NULL;
}

void *realloc(void *pointer, size_t size) {
  int *block = pointer;
  if (block && size <= block[SIZE]) return block;
  void *larger = malloc(size);
  if (larger && block) {
    memcpy(larger, block, block[SIZE]);
    free(block);
  }
  return larger;
}

char *strdup(const char *text) {
  char *copy = malloc(strlen(text) + 1);
  return copy ? strcpy(copy, text) : NULL;
}
