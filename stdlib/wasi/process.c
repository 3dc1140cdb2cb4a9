// Arguments, the environment, exit, clocks and randomness. The machines have no clock and no source
// of chance, so every run sees the same times and the same random bytes.
#include <stdlib.h>
#include "wasi.h"

// How many arguments there are, how many bytes they have, and those bytes, with a zero after each.
extern int __arguments[];

void __store64(int address, int low, int high) {
  __store32(address, low);
  __store32(address + 4, high);
}

int __wasi_args_sizes_get(int count, int size) {
  __store32(count, __arguments[0]);
  __store32(size, __arguments[1]);
  return SUCCESS;
}

int __wasi_args_get(int pointers, int text) {
  int *next = __arguments + 2;
  for (int left = __arguments[0]; left > 0; left--, pointers += 4) {
    __store32(pointers, text);
    do __store8(text++, *next);
    while (*next++);
  }
  return SUCCESS;
}

int __wasi_environ_sizes_get(int count, int size) {
  __store32(count, 0);
  __store32(size, 0);
  return SUCCESS;
}

int __wasi_environ_get(int pointers, int text) { return SUCCESS; }
int __wasi_sched_yield(void) { return SUCCESS; }
void __wasi_proc_exit(int status) { _Exit(status); }

// All the clocks are one. It counts nanoseconds from 0, and moves on at each reading.
#define CLOCKS 4
#define TICK 1000000
static unsigned now_low, now_high;

static void advance(unsigned low, unsigned high) {
  now_low += low;
  now_high += high + (now_low < low);
}

int __wasi_clock_res_get(unsigned clock, int result) {
  if (clock >= CLOCKS) return INVALID;
  __store64(result, TICK, 0);
  return SUCCESS;
}

int __wasi_clock_time_get(unsigned clock, int precision_low, int precision_high, int result) {
  if (clock >= CLOCKS) return INVALID;
  advance(TICK, 0);
  __store64(result, now_low, now_high);
  return SUCCESS;
}

#define SUBSCRIPTION_SIZE 48
#define EVENT_SIZE 32
#define TYPE_OF(subscription) __load8((subscription) + 8)
#define IS_ABSOLUTE(subscription) (__load16((subscription) + 40) & 1)

static void report(int subscription, int event) {
  __fill(event, 0, EVENT_SIZE);
  __move(event, subscription, 8);
  __store8(event + 10, TYPE_OF(subscription));
  // For a descriptor, how many bytes are ready.
  if (TYPE_OF(subscription)) __store32(event + 16, 1);
}

// Every descriptor is always ready. If only times are waited for, the clock jumps to the first.
int __wasi_poll_oneoff(int subscription, int events, int count, int result) {
  if (count <= 0) return INVALID;
  int ready = 0, first = subscription;
  unsigned least_low = -1, least_high = -1;
  for (; count > 0; count--, subscription += SUBSCRIPTION_SIZE) {
    if (TYPE_OF(subscription)) {
      report(subscription, events + EVENT_SIZE * ready++);
      continue;
    }
    unsigned low = __load32(subscription + 24), high = __load32(subscription + 28);
    if (IS_ABSOLUTE(subscription)) {
      if (high < now_high || (high == now_high && low < now_low)) low = high = 0;
      else high -= now_high + (low < now_low), low -= now_low;
    }
    if (high < least_high || (high == least_high && low < least_low))
      least_low = low, least_high = high, first = subscription;
  }
  if (!ready) {
    advance(least_low, least_high);
    report(first, events);
    ready = 1;
  }
  __store32(result, ready);
  return SUCCESS;
}

// The top bytes of a linear congruential generator.
int __wasi_random_get(int to, int count) {
  static unsigned state = 1;
  if (!IS_IN_MEMORY(to, count)) return BAD_ADDRESS;
  for (; count > 0; count--) __store8(to++, (state = state * 69069 + 1) >> 24);
  return SUCCESS;
}
