import { describe, expect, test } from 'vitest';
import { lacks } from '../support/tools.js';
import { runModule } from './harness.js';
import { fromC, fromText } from './tools.js';

const bytesOf = (text) => new TextEncoder().encode(text);

/** It stops at the first check that fails, with the line's number as its status. */
const FILES = String.raw`
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#define CHECK(condition) if (!(condition)) return __LINE__
int rename(const char *, const char *);
static char buffer[3000];
static int holds(const char *path, const char *text, int size) {
  int file = open(path, O_RDONLY), count = read(file, buffer + 1, sizeof buffer - 1);
  return !close(file) && count == size && !memcmp(buffer + 1, text, size);
}
int main(void) {
  struct stat status;
  CHECK(holds("data/a.txt", "0123456789", 10) && holds("/data//./a.txt", "0123456789", 10));
  CHECK(holds("empty", "", 0));
  CHECK(open("/etc/passwd", O_RDONLY) < 0 && errno == ENOENT);
  CHECK(!stat("data", &status) && S_ISDIR(status.st_mode));
  CHECK(!stat("data/a.txt", &status) && S_ISREG(status.st_mode) && status.st_size == 10);

  int file = open("data/a.txt", O_RDONLY);
  CHECK(write(file, "x", 1) < 0 && errno == EBADF);
  CHECK(pread(file, buffer, 5, 7) == 3 && !memcmp(buffer, "789", 3));
  CHECK(lseek(file, -11, SEEK_END) < 0 && errno == EINVAL);
  CHECK(lseek(1, 0, SEEK_CUR) < 0 && errno == ESPIPE);

  int writer = open("data/a.txt", O_RDWR);
  CHECK(pwrite(writer, "ab", 2, 3) == 2 && lseek(writer, 12, SEEK_SET) == 12 && write(writer, "z", 1) == 1);
  CHECK(holds("data/a.txt", "012ab56789\0\0z", 13));
  CHECK(read(file, buffer, 4) == 4 && !memcmp(buffer, "012a", 4));
  CHECK(!ftruncate(writer, 2) && !ftruncate(writer, 4) && holds("data/a.txt", "01\0\0", 4));

  // Two files that grow by turns have to move past each other.
  static char expected[2400];
  int one = open("one", O_WRONLY | O_CREAT | O_EXCL), two = open("two", O_WRONLY | O_CREAT | O_APPEND);
  for (int at = 0; at < 2400; at++) expected[at] = at * 7;
  for (int at = 0; at < 2400; at += 150) {
    CHECK(write(one, expected + at, 150) == 150);
    CHECK(!lseek(two, 0, SEEK_SET) && write(two, expected + at, 150) == 150);
  }
  CHECK(holds("one", expected, 2400) && holds("two", expected, 2400));
  CHECK(open("one", O_WRONLY | O_CREAT | O_EXCL) < 0 && errno == EEXIST);
  CHECK(pwrite(one, "x", 1, 1 << 23) < 0 && errno == ENOSPC);

  CHECK(!rename("data/a.txt", "two") && holds("two", "01\0\0", 4) && access("data/a.txt", F_OK) < 0);
  CHECK(!unlink("two") && open("two", O_RDONLY) < 0 && pread(file, buffer, 9, 0) == 4);
  CHECK(!close(open("one", O_WRONLY | O_TRUNC)) && holds("one", "", 0));
  CHECK(symlink("one", "link") < 0 && errno == ENOSYS);
  while (open("one", O_RDONLY) >= 0) continue;
  CHECK(errno == EMFILE);
  return 0;
}`;

const PROCESS = String.raw`
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>
static long milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}
int main(int argc, char **argv) {
  for (int at = 0; at < argc; at++) printf("[%s]", argv[at]);
  printf("\n%ld", milliseconds());
  printf(" %ld", milliseconds());
  sleep(5);
  printf(" %ld %d\n", milliseconds(), getenv("HOME") != 0);
  unsigned random[2];
  getentropy(random, sizeof random);
  fprintf(stderr, "%08x %08x\n", random[0], random[1]);
  char line[99];
  for (int count; (count = read(0, line, sizeof line)) > 0;) printf("%d ", count);
  exit(7);
}`;

describe.skipIf(lacks('clang'))('WASI', () => {
  test.each(['subleq', 'bitbitjump'])('has files in the memory of %s', (machine) => {
    const guestFiles = [
      { name: './data/a.txt', content: bytesOf('0123456789') },
      { name: 'empty', content: bytesOf('') },
    ];
    const { status, trap } = runModule(fromC(FILES), { machine, guestFiles });
    expect(trap).toBeUndefined();
    expect(FILES.split('\n')[status - 1]).toBeUndefined();
  });

  test('gives arguments, a repeatable clock and randomness, lines of input, and an exit status', () => {
    const { output, status } = runModule(fromC(PROCESS), {
      args: ['two words', '', 'é'],
      input: 'ab\nw\0rest',
    });
    let state = 1;
    const byte = () => (state = (Math.imul(state, 69069) + 1) >>> 0) >>> 24;
    const word = () => Buffer.from([byte(), byte(), byte(), byte()].reverse()).toString('hex');
    expect(Buffer.from(output, 'latin1').toString().split('\n')).toEqual([
      '[test.wasm][two words][][é]',
      '1 2 5003 0',
      `${word()} ${word()}`,
      '3 2 4 ',
    ]);
    expect(status).toBe(7);
  });
});

test.skipIf(lacks('wat2wasm'))(
  'a buffer outside memory is an error, and not a stray access',
  () => {
    const module = fromText(`(module
    (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
    (import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))
    (memory 1)
    (data (i32.const 0) "\\ff\\ff\\00\\00\\02")
    (func (export "_start") (call $exit (call $write (i32.const 1) (i32.const 0) (i32.const 1) (i32.const 8)))))`);
    const BAD_ADDRESS = 21;
    expect(runModule(module)).toMatchObject({ output: '', status: BAD_ADDRESS });
  },
);
