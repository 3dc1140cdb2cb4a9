// Loads and stores in the packed layout, for any machine.
#include "memory.h"

#define PLACE(address) (((address) & 3) << 3)

int __load8(int address) { return (unsigned)__load_cell(address >> 2) >> PLACE(address) & 255; }

int __load16(int address) {
  if (address & 1) return __load8(address) | __load8(address + 1) << 8;
  unsigned word = __load_cell(address >> 2);
  return address & 2 ? word >> 16 : word & 0xffff;
}

int __load32(int address) {
  int index = address >> 2, place = PLACE(address);
  unsigned word = __load_cell(index);
  return place ? word >> place | __load_cell(index + 1) << 32 - place : word;
}

static void store_part(int address, int mask, int value) {
  int index = address >> 2, place = PLACE(address);
  __store_cell(index, __load_cell(index) & ~(mask << place) | (value & mask) << place);
}

void __store8(int address, int value) { store_part(address, 255, value); }

void __store16(int address, int value) {
  if (address & 1) __store8(address, value), __store8(address + 1, value >> 8);
  else store_part(address, 0xffff, value);
}

void __store32(int address, int value) {
  if (address & 3) __store16(address, value), __store16(address + 2, value >> 16);
  else __store_cell(address >> 2, value);
}
