// Plain output. The compiler calls __put_text and __put_int for the pieces of a constant format.
#include <limits.h>
#include <stdio.h>

void __builtin_print_int(int value);
__weak void __put_error(const char *text);

int __put_text(const char *text) {
  int length = 0;
  for (int c; (c = text[length]); length++) __out c;
  return length;
}

int __put_int(int value) {
  __builtin_print_int(value);
  // Counts on the negative side, where every number has a place.
  int length = 1;
  if (value < 0) length++;
  else value = -value;
  for (int limit = -10; value <= limit; limit *= 10) {
    length++;
    if (limit < INT_MIN / 10) break;
  }
  return length;
}

int putchar(int c) { return __out c; }
int fputc(int c, FILE *stream) { return __out c; }
int fputs(const char *text, FILE *stream) { return __put_text(text); }
int fflush(FILE *stream) { return 0; }
void setbuf(FILE *stream, char *buffer) {}

// In a program that never names errno, nothing sets it, and there is no reason to add.
void perror(const char *text) {
  if (__put_error) __put_error(text);
  else if (text) puts(text);
}

int puts(const char *text) {
  int length = __put_text(text);
  __out '\n';
  return length + 1;
}
