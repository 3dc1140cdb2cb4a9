// The functions that take a path. A file is known by its whole path, so any directory can be used
// without being made, and one exists while there is a file in it.
#include <string.h>
#include "wasi.h"

#define MAX_NAME 255

// For each file in the image: its place in __given_contents, its size, and its name as a string.
extern int __given_files[], __given_contents[];

// Empty for a number that no file has, or whose file has been removed.
static char names[FILES][MAX_NAME + 1];
// The path that the running function was given.
static char name[MAX_NAME + 1];

static void list_given_files(void) {
  static int listed;
  for (int *entry = __given_files; listed < GIVEN_FILES; listed++) {
    __give_file(listed, __given_contents + entry[0], entry[1]);
    strcpy(names[listed], (char *)entry + 2);
    entry += 3 + strlen(names[listed]);
  }
}

// Sets `name` to a path without its leading slash, and without parts that are empty or `.`.
static int read_name(int directory, int path, int count) {
  if (KIND_OF(directory) != ROOT) return KIND_OF(directory) == CLOSED ? BAD_DESCRIPTOR : NOT_DIRECTORY;
  if (!IS_IN_MEMORY(path, count)) return BAD_ADDRESS;
  list_given_files();
  int length = 0;
  for (int end = path + count; path < end; path++) {
    int byte = __load8(path), starts_part = !length || name[length - 1] == '/';
    if (!byte) return INVALID;
    if (starts_part && byte == '/') continue;
    if (starts_part && byte == '.' && (path + 1 == end || __load8(path + 1) == '/')) continue;
    if (length == MAX_NAME) return NAME_TOO_LONG;
    name[length++] = byte;
  }
  if (length && name[length - 1] == '/') length--;
  name[length] = 0;
  return SUCCESS;
}

// The number of the file called `name`, or -1.
static int find_file(void) {
  for (int file = 0; *name && file < FILES; file++)
    if (!strcmp(names[file], name)) return file;
  return -1;
}

static int is_directory(void) {
  int length = strlen(name);
  for (int file = 0; length && file < FILES; file++)
    if (!strncmp(names[file], name, length) && names[file][length] == '/') return 1;
  return !length;
}

// A file that has been removed lasts while it is open.
static int is_in_use(int file) {
  if (names[file][0]) return 1;
  for (int descriptor = 0; descriptor < DESCRIPTORS; descriptor++)
    if (__kind_of[descriptor] == REGULAR && __file_of[descriptor] == file) return 1;
  return 0;
}

static int create_file(void) {
  for (int file = 0; file < FILES; file++) {
    if (is_in_use(file)) continue;
    strcpy(names[file], name);
    __resize_file(file, 0);
    return file;
  }
  return -1;
}

enum { CREATE = 1, ONLY_DIRECTORY = 2, EXCLUSIVE = 4, TRUNCATE = 8 };

int __wasi_path_open(int directory, int lookup, int path, int length, int options, int rights, int rights_high, int inherited, int inherited_high, int flags, int result) {
  int error = read_name(directory, path, length);
  if (error) return error;
  int descriptor = 0;
  while (descriptor < DESCRIPTORS && __kind_of[descriptor] != CLOSED) descriptor++;
  if (descriptor == DESCRIPTORS) return TOO_MANY_OPEN;

  int mode = (rights & MAY_READ ? READS : 0) + (rights & MAY_WRITE ? WRITES : 0) + (flags & 1 ? APPENDS : 0);
  int file = find_file(), kind = REGULAR;
  if (file >= 0) {
    if (options & CREATE && options & EXCLUSIVE) return EXISTS;
    if (options & ONLY_DIRECTORY) return NOT_DIRECTORY;
    if (options & TRUNCATE) __resize_file(file, 0);
  } else if (is_directory()) {
    if (options & (CREATE | TRUNCATE)) return IS_DIRECTORY;
    kind = DIRECTORY;
  } else if (!(options & CREATE)) return NO_SUCH_FILE;
  else if ((file = create_file()) < 0) return NO_SPACE;

  __kind_of[descriptor] = kind;
  __file_of[descriptor] = file;
  __mode_of[descriptor] = mode;
  __position_of[descriptor] = 0;
  __store32(result, descriptor);
  return SUCCESS;
}

int __wasi_path_filestat_get(int directory, int lookup, int path, int length, int result) {
  int error = read_name(directory, path, length);
  if (error) return error;
  int file = find_file();
  if (file < 0 && !is_directory()) return NO_SUCH_FILE;
  __store_status(result, file < 0 ? DIRECTORY : REGULAR, file);
  return SUCCESS;
}

int __wasi_path_create_directory(int directory, int path, int length) {
  int error = read_name(directory, path, length);
  if (error) return error;
  return find_file() >= 0 || is_directory() ? EXISTS : SUCCESS;
}

int __wasi_path_unlink_file(int directory, int path, int length) {
  int error = read_name(directory, path, length);
  if (error) return error;
  int file = find_file();
  if (file < 0) return is_directory() ? IS_DIRECTORY : NO_SUCH_FILE;
  names[file][0] = 0;
  return SUCCESS;
}

int __wasi_path_rename(int directory, int path, int length, int new_directory, int new_path, int new_length) {
  int error = read_name(directory, path, length);
  if (error) return error;
  int file = find_file();
  if (file < 0) return is_directory() ? IS_DIRECTORY : NO_SUCH_FILE;
  if ((error = read_name(new_directory, new_path, new_length))) return error;
  if (is_directory()) return IS_DIRECTORY;
  int replaced = find_file();
  if (replaced >= 0) names[replaced][0] = 0;
  strcpy(names[file], name);
  return SUCCESS;
}
