// longjmp returns to where setjmp once did, with the stack as it was then. A function that calls
// setjmp keeps all its variables in memory, so it finds them as they are at the jump.
#include <setjmp.h>

// The compiler puts the variables of its calling convention in place of these.
int __link_register;
int __stack_register;
int __result_register;

// Linked only with variable-length arrays.
__weak int *__top_of_arrays(void);
__weak void __pop_arrays(int *top);

enum { LINK, STACK, ARRAYS };

int setjmp(jmp_buf place) {
  place[LINK] = __link_register;
  place[STACK] = __stack_register;
  if (__top_of_arrays) place[ARRAYS] = (int)__top_of_arrays();
  return 0;
}

void longjmp(jmp_buf place, int value) {
  if (__pop_arrays) __pop_arrays((int *)place[ARRAYS]);
  __link_register = place[LINK];
  __stack_register = place[STACK];
  __result_register = value ? value : 1;
}
