// The rest of stdio.h, for the standard streams. A word is read or written as one byte.
#include <stdio.h>
#include <stdlib.h>

size_t fwrite(const void *block, size_t size, size_t count, FILE *stream) {
  const char *at = block;
  for (size_t left = size * count; left; left--) __out *at++;
  return size ? count : 0;
}

size_t fread(void *block, size_t size, size_t count, FILE *stream) {
  char *start = block;
  size_t length = 0, wanted = size * count;
  for (int c; length < wanted && (c = getchar()) != EOF;) start[length++] = c;
  return size ? length / size : 0;
}

ssize_t getline(char **line, size_t *size, FILE *stream) {
  size_t length = 0;
  for (int c = 0; c != '\n' && (c = getchar()) != EOF;) {
    if (!*line || length + 2 > *size) {
      char *larger = realloc(*line, 2 * length + 120);
      if (!larger) return -1;
      *line = larger;
      *size = 2 * length + 120;
    }
    (*line)[length++] = c;
    (*line)[length] = 0;
  }
  return length ? length : -1;
}

int ferror(FILE *stream) { return 0; }
void clearerr(FILE *stream) {}
int setvbuf(FILE *stream, char *buffer, int mode, size_t size) { return 0; }
