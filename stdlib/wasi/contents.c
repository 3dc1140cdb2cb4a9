// What files hold. A file that came with the image is read from there, at four bytes to a word.
// Once it is written to, it moves to where new files are: the FILE_AREA bytes below address 0 of
// linear memory, which the same loads and stores reach. A file's room is kept when it is removed,
// for the next file that gets its number.
#include "wasi.h"

#define LEAST_ROOM 256

int __size_of[FILES];
static int *words_of[FILES];
static int start_of[FILES], room_of[FILES];
static int first_free = -FILE_AREA;

void __give_file(int file, int *words, int size) {
  words_of[file] = words;
  __size_of[file] = size;
}

int __read_file(int file, int position, int to, int count) {
  if (count > __size_of[file] - position) count = __size_of[file] - position;
  if (count <= 0) return 0;
  if (words_of[file]) __unpack(to, words_of[file], position, count);
  else __move(to, start_of[file] + position, count);
  return count;
}

// Makes sure that the file lies in the area, with room for `size` bytes. The last file grows where
// it is. Any other moves to the end, and doubles its room so as not to move often.
static int make_room(int file, int size) {
  int kept = size < __size_of[file] ? size : __size_of[file];
  if (size > room_of[file]) {
    int is_last = start_of[file] + room_of[file] == first_free;
    int start = is_last ? start_of[file] : first_free;
    if (size > -start) return NO_SPACE;
    int room = ((is_last ? size : 2 * size) + LEAST_ROOM - 1) & -LEAST_ROOM;
    if (room > -start) room = -start;
    if (!is_last && !words_of[file]) __move(start, start_of[file], kept);
    start_of[file] = start;
    room_of[file] = room;
    first_free = start + room;
  }
  if (words_of[file]) __unpack(start_of[file], words_of[file], 0, kept);
  words_of[file] = 0;
  return SUCCESS;
}

int __resize_file(int file, int size) {
  int error = make_room(file, size);
  if (error) return error;
  if (size > __size_of[file]) __fill(start_of[file] + __size_of[file], 0, size - __size_of[file]);
  __size_of[file] = size;
  return SUCCESS;
}

int __write_file(int file, int position, int from, int count) {
  if (!count) return SUCCESS;
  if (position > FILE_AREA - count) return NO_SPACE;
  int size = position + count > __size_of[file] ? position + count : __size_of[file];
  int error = make_room(file, size);
  if (error) return error;
  if (position > __size_of[file]) __resize_file(file, position);
  __move(start_of[file] + position, from, count);
  __size_of[file] = size;
  return SUCCESS;
}
