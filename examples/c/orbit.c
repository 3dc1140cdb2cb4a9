// Draws a comet's orbit around the sun, by Newton's law of gravity and the leapfrog method.
// The marks are equal times apart, so they crowd where the comet is slow.
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { COLUMNS = 64, ROWS = 19, STEPS = 180 };

typedef struct {
  double x, y;
} Vector;

typedef struct {
  Vector position, velocity;
} Body;

static char sky[ROWS][COLUMNS + 1];

static Vector plus_times(Vector a, Vector b, double factor) { return (Vector){a.x + b.x * factor, a.y + b.y * factor}; }
static double length(Vector v) { return sqrt(v.x * v.x + v.y * v.y); }
static double energy(Body body) { return pow(length(body.velocity), 2) / 2 - 1 / length(body.position); }

static Body advance(Body body, double time) {
  Vector halfway = plus_times(body.position, body.velocity, time / 2);
  body.velocity = plus_times(body.velocity, halfway, -time / pow(length(halfway), 3));
  body.position = plus_times(halfway, body.velocity, time / 2);
  return body;
}

// A character is about twice as high as it is wide.
static void mark(Vector at, char symbol) { sky[lround(ROWS / 2 - 11 * at.y)][lround(16 + 22 * at.x)] = symbol; }

int main(void) {
  Body comet = {.position = {1.7, 0}, .velocity = {0, 0.42}};
  double start = energy(comet);
  for (int row = 0; row < ROWS; row++) memset(sky[row], ' ', COLUMNS);
  for (int step = 0; step < STEPS; step++) {
    if (step % 3 == 0) mark(comet.position, '.');
    comet = advance(comet, 2 * M_PI / STEPS);
  }
  mark((Vector){0, 0}, 'O');
  for (int row = 0; row < ROWS; row++) puts(sky[row]);
  printf("energy %.6f at the start and %.6f after one orbit\n", start, energy(comet));
}
