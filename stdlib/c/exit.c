#include <stdlib.h>

void __builtin_halt(void);
// Linked only with atexit.
__weak void __run_exit_handlers(void);

#ifdef __EXIT_MARKER__
// The host finds the status by the marker before it.
int __exit_record[6] = {__EXIT_MARKER__, 0};
#define STOP(status) (__exit_record[5] = status, __builtin_halt())
#else
#define STOP(status) __builtin_halt()
#endif

void _Exit(int status) { STOP(status); }

void exit(int status) {
  if (__run_exit_handlers) __run_exit_handlers();
  STOP(status);
}

// What a shell reports of a process that SIGABRT ended.
void abort(void) { STOP(134); }
