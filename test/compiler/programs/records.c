#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct { int x, y; } Point;
struct wide { char name[6]; Point corners[4]; long long id; };
struct flags { unsigned a : 3; signed b : 5; _Bool on : 1; enum { OFF, LOW, HIGH = 3 } level : 2; long long big : 40; };
struct tagged { int kind; union { int whole; struct { int low, high; }; }; };
struct text { int length; char letters[]; };
struct empty {};

static struct text greeting = {2, {'h', 'i', 0}};
static Point *origin = &(Point){3, 4};
static struct wide table[] = {"one", 1, 2, 3, 4, [2].corners[3].y = 9, 77, {.name = "last", .name[0] = 'p'}};
static int *inner = &table[2].corners[3].y;
static int ranges[6] = {[1 ... 4] = 7, [2] = 0};

static Point flip(Point p) { return (Point){p.y, p.x}; }

static struct wide grow(struct wide w, int times) {
  if (!times) return w;
  w.corners[times % 4].x += times;
  struct wide deeper = grow(w, times - 1);
  deeper.id += w.corners[times % 4].x;
  return deeper;
}

static int add_up(int count, ...) {
  va_list rest;
  va_start(rest, count);
  Point p = va_arg(rest, Point);
  struct wide w = va_arg(rest, struct wide);
  int sum = p.x * 100 + p.y + w.corners[1].y + va_arg(rest, int);
  va_end(rest);
  return sum;
}

static int calls;
static struct flags *counted(struct flags *f) { return calls++, f; }

int main(void) {
  Point p = {1, 2}, q;
  p = (Point){p.y, p.x};
  q = p = flip(flip(p));
  printf("%d %d %d %d\n", p.x, q.y, flip(q).x, (p.x > 5 ? q : *origin).y);

  struct wide w = table[0], copy;
  copy = w = grow(w, 5);
  w.name[0] = 'O';
  printf("%s %s %lld %d %d\n", w.name, copy.name, copy.id, table[0].corners[1].x, grow(w, 1).corners[1].x);
  printf("%d %d %lld %s %d\n", (int)(sizeof table / sizeof *table), *inner, table[2].id, table[3].name, add_up(3, q, w, 1000));

  struct flags f = {9, -3, 2, HIGH, -5};
  counted(&f)->a += 7;
  int old = counted(&f)->b--, wrapped = f.b = 17;
  f.big *= 1ll << 35;
  printf("%d %d %d %d %d %lld %d %d\n", f.a, old, wrapped, f.on, f.level, (long long)f.big, f.a - 1 < 0, calls);

  struct tagged t = {.whole = 5, .high = 2, .kind = 1};
  printf("%d %d %d\n", t.kind, t.low, t.high);

  struct text *heap = malloc(sizeof *heap + 3 * sizeof(char));
  heap->letters[1] = 'x';
  printf("%s %c %d %d\n", greeting.letters, heap->letters[1], (int)sizeof(struct empty),
         (char *)&w + offsetof(struct wide, corners[2].y) == (char *)&w.corners[2].y);

  for (int i = 0; i < 2; i++) {
    int *fresh = (int[3]){i};
    printf("%d%d%d ", fresh[0], fresh[2]++, ranges[i + 1]);
  }
  div_t parts = div(-17, 5);
  printf("%d %d\n", parts.quot, parts.rem);
}
