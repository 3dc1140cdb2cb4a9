// Variable-length arrays and longjmp, which both must give their stack back.
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf escape;
static int turns;

static int trace(int rows, int columns, int grid[rows][columns]) {
  int sum = 0;
  for (int (*row)[columns] = grid; row < grid + rows; row++) sum += (*row)[row - grid];
  return sum;
}

static int nested(int depth) {
  int own[depth + 1];
  own[depth] = depth;
  return depth ? nested(depth - 1) + own[depth] : 0;
}

static void dive(int depth) {
  int filler[20000 + depth];
  filler[0] = depth;
  if (!depth) longjmp(escape, turns);
  dive(filler[0] - 1);
  puts("never");
}

// Each call catches what the call below it throws.
static int relay(int depth, jmp_buf *above) {
  jmp_buf here;
  volatile int changed = depth;
  int caught = setjmp(here);
  if (!caught && depth > 0) {
    changed += 10;
    relay(depth - 1, &here);
  }
  if (above) longjmp(*above, caught + changed + 1);
  return caught + changed;
}

static void farewell(void) { puts("bye"); }

int main(void) {
  atexit(farewell);
  int n = 3;
  typedef int Row[n + 1];
  Row grid[n++];
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 4; j++) grid[i][j] = 10 * i + j;
  printf("%d %d %d %d\n", trace(3, 4, grid), (int)(sizeof grid / sizeof grid[0]), (int)(sizeof(Row) / sizeof(int)), nested(6));

  // Without the stack coming back, any of these loops would outgrow the heap.
  for (int i = 0; i < 50; i++) {
    int large[100000 + i];
    large[i] = i;
    if (large[i] % 2) continue;
  }
again: {
    int large[100000 + n];
    if ((large[0] = ++n) < 50) goto again;
  }
  switch (setjmp(escape)) {
  case 0: printf("start ");
  case 1: printf("%d ", turns);
  default: if (turns++ < 30) dive(5);
  }
  printf("%d %d %d\n", turns, relay(3, NULL), grid[2][3]);
}
