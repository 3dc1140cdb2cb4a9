// scanf's %f, %e, %g and %a. They gather what may be a number, and leave the rest to strtod.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

int __scan_peek(void);
int __scan_take(void);

enum { MAX_LENGTH = 1100 };
static char text[MAX_LENGTH + 1];
static int length;

static int accept(const char *choices) {
  int c = tolower(__scan_peek());
  if (c <= 0 || length == MAX_LENGTH || !strchr(choices, c)) return 0;
  text[length++] = __scan_take();
  return 1;
}

// Takes as much of the word as there is. Returns whether that is any.
static int accept_word(const char *word) {
  char letter[2] = {0};
  int start = length;
  while ((*letter = *word++) && accept(letter)) continue;
  return length > start;
}

// Returns whether it found a number.
int __scan_float(int is_double, void *target) {
  length = 0;
  accept("+-");
  if (!accept_word("infinity") && !accept_word("nan")) {
    int is_hex = accept("0") && accept("x");
    const char *digits = is_hex ? "0123456789abcdef" : "0123456789";
    while (accept(digits)) continue;
    if (accept(".")) {
      while (accept(digits)) continue;
    }
    if (length > 0 && accept(is_hex ? "p" : "e")) {
      accept("+-");
      while (accept("0123456789")) continue;
    }
  }
  text[length] = 0;
  char *end;
  if (is_double) {
    double value = strtod(text, &end);
    if (target && end > text) *(double *)target = value;
  } else {
    float value = strtof(text, &end);
    if (target && end > text) *(float *)target = value;
  }
  return end > text;
}
