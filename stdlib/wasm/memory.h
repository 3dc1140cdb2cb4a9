// Linear memory, as the runtime sees it. An address is an int that counts bytes. Nothing here is
// checked, so negative addresses reach the area in which stdlib/wasi keeps files.
#pragma once

// A load fills with zeros, and a stored value must fit its width.
int __load8(int address);
int __load16(int address);
int __load32(int address);
void __store8(int address, int value);
void __store16(int address, int value);
void __store32(int address, int value);

// The machine's own values that the memory is made of.
int __load_cell(int index);
void __store_cell(int index, int value);

// Each layout has its own of these. __store_group needs an aligned address.
void __move(int to, int from, int count);
void __fill(int to, int byte, int count);
void __store_group(int to, int word);

// Copies from byte number `from` of an array that holds four bytes to a word.
void __unpack(int to, int *words, int from, int count);

// In bytes.
extern int __memory_size;

// Whether `count` things from `start` lie within `size`, which is not negative.
#define IS_WITHIN(start, count, size) ((start) >= 0 && (count) >= 0 && (start) <= (size) - (count))
#define IS_IN_MEMORY(start, count) IS_WITHIN(start, count, __memory_size)
