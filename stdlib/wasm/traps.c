// The machine reports a trap itself, so a saved image does too, wherever it runs.
#include <stdlib.h>

// For the host, which knows the functions' names.
extern int __trapped[2];

static void print(const char *text) {
  while (*text) __out *text++;
}

void __trap(const char *message, int function) {
  __trapped[0] = (int)message;
  __trapped[1] = function;
  print("trap: ");
  print(message);
  __out '\n';
  abort();
}
