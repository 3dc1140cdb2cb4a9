import { Console } from '../../src/debugger/console/console.ts';
import { Session } from '../../src/debugger/session.ts';
import { complete } from '../../src/debugger/task.ts';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { loadProgram } from '../../src/program/load.ts';

export function load(name, content, options = {}) {
  return loadProgram([{ name, content }], { optimise: false, ...options });
}

/** A debugger whose `ask` takes commands, one a line, and returns what it and the program printed. */
export function debuggerOn(program, options = { input: '' }) {
  let text = '';
  const onOutput = (bytes) => (text += Buffer.from(bytes).toString('latin1'));
  const session = new Session(program, { ...options, onOutput });
  const commands = new Console(session, { write: (answer) => (text += answer) });
  function ask(script) {
    text = '';
    for (const line of script.split('\n')) {
      try {
        complete(commands.execute(line));
      } catch (error) {
        if (!(error instanceof DiagnosticError)) throw error;
        const [{ message, hint }] = error.diagnostics;
        text += `error: ${message}${hint ? ` (${hint})` : ''}\n`;
      }
    }
    return text.trimEnd();
  }
  /** The line that each of these commands leads to. */
  const linesAfter = (script) =>
    script.split(', ').map((command) => (ask(command), session.line?.line));
  return { session, commands, ask, linesAfter };
}

/** Prints 9, 13 and 14: the running sum of the squares of 3, 2 and 1. */
export const SQUARES = `.def square X Y : count
        .copy X t
        .mul t t Y
        .jump done
t:      .word 0
done:   .inc count
.end
start:  .copy three i
loop:   .square i sq
        .add sum sq sum
        .call show
        .dec i
here:   .ifzero i end loop
end:    .halt

show:   .prn sum
        .out newline
        .ret
i:      .word 0
sq:     .word 0
sum:    .word 0
three:  .word 3
newline: .word 10
count:  .word 0
text:   .string "a\\tb"
.equ answer 42
`;

/** Calls itself until n is 0; the label after the call is also reached by a branch. */
export const COUNTDOWN = `        .call down
        .halt
down:   .ifzero n back deeper
deeper: .dec n
        .call down
back:   .inc returns
        .ret
n:      .word 3
returns: .word 0
`;

export const ECHO = `loop:   .getc c
        .ifneg c end more
more:   .out c
        .jump loop
end:    .halt
c:      .word 0
`;

export const FIBONACCI = `#include <stdio.h>
int calls;
int table[3] = {7, 8, 9};
char *greeting = "hi\\n";
unsigned big = 4000000000u;
int fib(int n) {
    calls++;
    if (n < 2) return n;
    int a = fib(n - 1);
    int b = fib(n - 2);
    return a + b;
}
int main(void) {
    int total = 0;
    int *p = &table[1];
    for (int i = 3; i < 5; i++) {
        total += fib(i) * *p;
    }
    printf("%d\\n", total);
    return 0;
}
`;

/** Structs, unions, bit-fields, wide integers and floating point. Line 26 has all of them set. */
export const SHAPES = `enum colour { RED, GREEN = 5 };
struct node { int value; struct node *next; };
typedef struct { double x, y; } Point;
struct shape {
  char name[8];
  enum colour colour;
  unsigned small : 3;
  int negative : 5;
  union { long long wide; float real; };
  Point corners[2];
};
struct node third = {3, 0}, second = {2, &third};
struct shape shape = {"box", GREEN, 6, -7, {-5000000000LL}, {{0.5, 1e20}, {-0.0, 3}}};
unsigned long long most = -1ULL;
float tenth = 0.1f;
char *motto = "hi";
Point swapped(Point p) {
  Point q = {p.y, p.x};
  return q;
}
int main(void) {
  struct node first = {1, &second}, *p = &first;
  void *any = p;
  Point (*call)(Point) = swapped;
  Point point = call(shape.corners[0]);
  first.value = 9;
  shape.small = 1;
  tenth = 2.5f;
  return point.x > 0;
}
`;
