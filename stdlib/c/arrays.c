// Variable-length arrays lie on a stack of their own, which grows down from the end of the heap
// towards what malloc has used.
#include <stdio.h>
#include <stdlib.h>

int *__builtin_heap(void);
extern int __heap_used;

static int limit = __HEAP_SIZE__;

int *__top_of_arrays(void) { return __builtin_heap() + limit; }
void __pop_arrays(int *top) { limit = top - __builtin_heap(); }

// Drops any arrays past `top`, and puts a new one there.
int *__push_array(int *top, int size) {
  __pop_arrays(top);
  if (size < 0 || size > limit - __heap_used) {
    puts(size < 0 ? "a variable-length array has a negative length" : "the heap has no room for a variable-length array");
    abort();
  }
  limit -= size;
  return top - size;
}
