// The functions on strings that POSIX adds.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

int strncasecmp(const char *a, const char *b, size_t count) {
  for (; count; count--, a++, b++) {
    int difference = tolower(*a) - tolower(*b);
    if (difference || !*a) return difference;
  }
  return 0;
}

int strcasecmp(const char *a, const char *b) { return strncasecmp(a, b, -1); }

size_t strnlen(const char *text, size_t most) {
  size_t length = 0;
  while (length < most && text[length]) length++;
  return length;
}

char *strndup(const char *text, size_t most) {
  size_t length = strnlen(text, most);
  char *copy = malloc(length + 1);
  if (copy) ((char *)memcpy(copy, text, length))[length] = 0;
  return copy;
}

char *strtok_r(char *text, const char *separators, char **rest) {
  if (!text && !(text = *rest)) return NULL;
  text += strspn(text, separators);
  *rest = text + strcspn(text, separators);
  if (*rest == text) return NULL;
  if (**rest) *(*rest)++ = 0;
  return text;
}
