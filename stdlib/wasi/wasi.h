// WASI preview 1, as code that runs on the machine. A function `__wasi_NAME` answers the import
// NAME. It takes an i64 as two words, low word first, and a pointer as an address in linear memory.
#pragma once
#include "../wasm/memory.h"

enum {
  SUCCESS = 0,
  BAD_DESCRIPTOR = 8,
  EXISTS = 20,
  BAD_ADDRESS = 21,
  FILE_TOO_LARGE = 22,
  INVALID = 28,
  IS_DIRECTORY = 31,
  TOO_MANY_OPEN = 33,
  NAME_TOO_LONG = 37,
  NO_SUCH_FILE = 44,
  NO_SPACE = 51,
  NOT_DIRECTORY = 54,
  CANNOT_SEEK = 70,
};

void __store64(int address, int low, int high);

// What a descriptor stands for.
enum { CLOSED, INPUT, OUTPUT, ROOT, DIRECTORY, REGULAR };
// What may be done through the descriptor of a regular file.
enum { READS = 1, WRITES = 2, APPENDS = 4 };
// The same as WASI has it, among the rights of a descriptor.
enum { MAY_READ = 1 << 1, MAY_SEEK = 1 << 2, MAY_TELL = 1 << 5, MAY_WRITE = 1 << 6, ALL_RIGHTS = (1 << 30) - 1 };

#define DESCRIPTORS 64
extern int __kind_of[DESCRIPTORS], __file_of[DESCRIPTORS], __mode_of[DESCRIPTORS], __position_of[DESCRIPTORS];

// FILE_AREA is 0 in a program that cannot open a file, which then links no code for files.
#define KIND_OF(descriptor) ((unsigned)(descriptor) < DESCRIPTORS ? __kind_of[descriptor] : CLOSED)
#define IS_REGULAR(kind) (FILE_AREA && (kind) == REGULAR)

// A file is known by its number. Reading returns the count, and the rest an error.
#define FILES (GIVEN_FILES + 64)
extern int __size_of[FILES];
void __give_file(int file, int *words, int size);
int __read_file(int file, int position, int to, int count);
int __write_file(int file, int position, int from, int count);
int __resize_file(int file, int size);

void __store_status(int address, int kind, int file);
