#include <stdlib.h>

enum { MAX_HANDLERS = 32 };
static void (*handlers[MAX_HANDLERS])(void);
static int count;

int atexit(void (*handler)(void)) {
  if (count == MAX_HANDLERS) return -1;
  handlers[count++] = handler;
  return 0;
}

void __run_exit_handlers(void) {
  while (count > 0) handlers[--count]();
}
