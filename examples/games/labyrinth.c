// A labyrinth, seen from inside. Find the glowing door. It is drawn with plain terminal codes, so
// the machine needs no screen and no keyboard but its one input and one output:
//
//   oisc run --keys -m bitbitjump labyrinth.c
//
// With --keys, getchar() does not wait: it gives 0 when no key has been pressed.
#include <stdio.h>
#include <stdlib.h>

#define SIZE 15
const char map[SIZE][SIZE + 1] = {
    "###############",
    "#.....#.......#",
    "#.###.#.#####.#",
    "#.#...#.....#.#",
    "#.#.#####.#.#.#",
    "#.#.......#.#.#",
    "#.#####.###.#.#",
    "#.....#...#...#",
    "###.#.###.###.#",
    "#...#...#.#...#",
    "#.#####.#.#.###",
    "#.#.....#.#...#",
    "#.#.#########.#",
    "#...#.........D",
    "###############",
};

// Lengths are in 256ths of a square, and angles in 1024ths of a turn, clockwise from east.
#define ONE 256
#define TURN 1024
#define SINE(angle) sine[(angle) & (TURN - 1)]
#define COSINE(angle) SINE((angle) + TURN / 4)
int sine[TURN];
// How far a ray goes between two lines of the grid that run east to west.
int secant[TURN];

int x = ONE + ONE / 2, y = ONE + ONE / 2, heading;
// The frames for which a key's effect has yet to last. The sign is its direction.
int walking, turning;

// Each character is a half block, and so shows two pixels.
#define COLUMNS 64
#define ROWS 22
int ray_angle[COLUMNS], wall_height[COLUMNS], wall_colour[COLUMNS];

// Colours are from the terminal's table of 256. These run from near to far.
const int brick[2][8] = {{216, 216, 173, 173, 137, 131, 95, 239}, {173, 173, 131, 131, 95, 95, 238, 236}};
const int glow[8] = {46, 82, 118, 154, 190, 154, 118, 82};
int backdrop[2 * ROWS];

// The terminal's state, so that only what has changed is sent.
int shown[ROWS][COLUMNS], cursor_row, cursor_column, ink = -1, paper = -1;
// Printing a number takes a division, which is far dearer than a look-up.
char numerals[256][4];

void prepare(void) {
  for (int angle = 0; angle < TURN / 2; angle++) {
    int arch = angle * (TURN / 2 - angle);
    int value = 4 * ONE * arch / (5 * TURN / 4 * TURN / 4 - arch); // Bhaskara's approximation
    sine[angle] = value, sine[angle + TURN / 2] = -value;
    secant[angle] = secant[angle + TURN / 2] = value ? ONE * ONE / value : ONE * ONE * 4;
  }
  // The rays pass through evenly spaced points of a flat screen.
  for (int column = 0, angle = 0; column < COLUMNS / 2; column++) {
    while (SINE(angle) * 3 * COLUMNS / 2 < COSINE(angle) * (2 * column + 1)) angle++;
    ray_angle[COLUMNS / 2 + column] = angle;
    ray_angle[COLUMNS / 2 - 1 - column] = -angle;
  }
  for (int pixel = 0; pixel < ROWS; pixel++) {
    backdrop[pixel] = pixel < 8 ? 25 : pixel < 15 ? 24 : 17;
    backdrop[ROWS + pixel] = 233 + pixel / 3;
  }
  for (int number = 0; number < 256; number++) sprintf(numerals[number], "%d", number);
}

// Follows a ray from square to square, always across the nearer line of the grid, to a wall.
void cast(int column, int frame) {
  int angle = (heading + ray_angle[column]) & (TURN - 1);
  int step_x = COSINE(angle) < 0 ? -1 : 1, each_x = secant[(angle + TURN / 4) & (TURN - 1)];
  int step_y = SINE(angle) < 0 ? -(SIZE + 1) : SIZE + 1, each_y = secant[angle];
  int next_x = (step_x < 0 ? x % ONE : ONE - x % ONE) * each_x / ONE;
  int next_y = (step_y < 0 ? y % ONE : ONE - y % ONE) * each_y / ONE;
  const char *square = &map[y / ONE][x / ONE];
  int distance, side;
  do {
    side = next_x < next_y;
    if (side) distance = next_x, next_x += each_x, square += step_x;
    else distance = next_y, next_y += each_y, square += step_y;
  } while (*square == '.');

  // The distance from the screen, not from the eye, keeps straight walls straight.
  distance = distance * COSINE(ray_angle[column]) / ONE + 1;
  wall_height[column] = ROWS * ONE / distance;
  if (*square == 'D') wall_colour[column] = glow[frame / 4 % 8];
  else wall_colour[column] = brick[side][distance < 8 * ONE ? distance / ONE : 7];
}

void send(const char *text) {
  while (*text) putchar(*text++);
}

void move_to(int row, int column) {
  if (row == cursor_row && column == cursor_column) return;
  send("\033["), send(numerals[row + 1]), putchar(';'), send(numerals[column + 1]), putchar('H');
  cursor_row = row, cursor_column = column;
}

void put(int row, int column, const char *character, int foreground, int background) {
  move_to(row, column);
  if (foreground != ink) send("\033[38;5;"), send(numerals[ink = foreground]), putchar('m');
  if (background != paper) send("\033[48;5;"), send(numerals[paper = background]), putchar('m');
  send(character);
  cursor_column++;
}

void draw_view(void) {
  for (int row = 0; row < ROWS; row++) {
    // How high a wall must be to cover each of the row's two pixels.
    int upper = row < ROWS / 2 ? ROWS - 2 * row : 2 * row - ROWS + 1;
    int lower = row < ROWS / 2 ? upper - 1 : upper + 1;
    int above = backdrop[2 * row], below = backdrop[2 * row + 1], *old = shown[row];
    for (int column = 0; column < COLUMNS; column++, old++) {
      int height = wall_height[column];
      int top = height >= upper ? wall_colour[column] : above;
      int bottom = height >= lower ? wall_colour[column] : below;
      if (*old == (top << 8 | bottom)) continue;
      *old = top << 8 | bottom;
      if (top == bottom) put(row, column, " ", ink, bottom);
      else put(row, column, "▀", top, bottom);
    }
  }
}

// The map beside the view shows the squares that have been passed, and the walls around them.
void draw_map(void) {
  static const char *const arrows[4] = {">", "v", "<", "^"};
  static int drawn = -1;
  int row = y / ONE, column = x / ONE, quarter = (heading + TURN / 8) / (TURN / 4) % 4;
  if (drawn == (row * SIZE + column) * 4 + quarter) return;
  drawn = (row * SIZE + column) * 4 + quarter;
  for (int r = row - 1; r <= row + 1; r++) {
    for (int c = column - 1; c <= column + 1; c++) {
      int colour = map[r][c] == '.' ? 236 : map[r][c] == 'D' ? glow[0] : brick[1][2];
      put(r, COLUMNS + 1 + c, r == row && c == column ? arrows[quarter] : " ", 231, colour);
    }
  }
}

void finish(const char *message) {
  printf("\033[0m\033[?25h\033[?1049l%s\n", message);
  exit(0);
}

// An arrow key comes as three bytes, of which the last is a capital letter from A to D.
void read_keys(void) {
  for (int key; (key = getchar()) != 0;) {
    if (key == 'w' || key == 'A') walking = 4;
    if (key == 's' || key == 'B') walking = -4;
    if (key == 'd' || key == 'C') turning = 4;
    if (key == 'a' || key == 'D') turning = -4;
    if (key == 'q' || key == EOF) finish("You gave up.");
  }
}

// Each direction is tried apart, so that a wall turns a step aside instead of stopping it.
int can_enter(int to_x, int to_y) {
  int square = map[to_y / ONE][to_x / ONE];
  if (square == 'D') finish("You found the way out.");
  return square == '.';
}

void move(void) {
  if (turning) {
    heading = (heading + (turning > 0 ? 8 : -8)) & (TURN - 1);
    turning += turning > 0 ? -1 : 1;
  }
  if (!walking) return;
  int direction = walking > 0 ? heading : heading + TURN / 2;
  int dx = COSINE(direction) / 16, dy = SINE(direction) / 16;
  if (can_enter(x + 4 * dx, y)) x += dx;
  if (can_enter(x, y + 4 * dy)) y += dy;
  walking += walking > 0 ? -1 : 1;
}

int main(void) {
  prepare();
  // The alternate screen, cleared, and no cursor.
  printf("\033[?1049h\033[2J\033[?25l\033[%d;1HArrows or WASD to move, Q to give up.\033[H", ROWS + 2);
  for (int frame = 0;; frame++) {
    for (int column = 0; column < COLUMNS; column++) cast(column, frame);
    draw_map();
    draw_view();
    fflush(stdout);
    read_keys();
    move();
  }
}
