// The functions that take a descriptor. The standard streams are the machine's input and output,
// and descriptor 3 is the root of the files.
#include "wasi.h"

int __kind_of[DESCRIPTORS] = {INPUT, OUTPUT, OUTPUT, ROOT};
int __file_of[DESCRIPTORS], __mode_of[DESCRIPTORS], __position_of[DESCRIPTORS];

static int has_paused;

// Like a terminal, this gives what it has at the end of a line, and so never waits for more than a
// person has typed. A zero byte, which is how a host says that no key is waiting, also ends a read.
static int read_input(int to, int count) {
  int done = 0;
  while (done < count && !has_paused) {
    int byte = __in;
    if (byte >= 0) __store8(to + done++, byte);
    has_paused = byte <= 0 || byte == '\n';
  }
  return done;
}

static int read_from(int descriptor, int *position, int vectors, int count, int result) {
  int kind = KIND_OF(descriptor), total = 0;
  if (kind == ROOT || kind == DIRECTORY) return IS_DIRECTORY;
  if (kind != INPUT && !(IS_REGULAR(kind) && __mode_of[descriptor] & READS)) return BAD_DESCRIPTOR;
  has_paused = 0;
  for (; count > 0; count--, vectors += 8) {
    int to = __load32(vectors), length = __load32(vectors + 4);
    if (!IS_IN_MEMORY(to, length)) return BAD_ADDRESS;
    if (IS_REGULAR(kind)) *position += length = __read_file(__file_of[descriptor], *position, to, length);
    else length = read_input(to, length);
    total += length;
  }
  __store32(result, total);
  return SUCCESS;
}

static int write_to(int descriptor, int *position, int vectors, int count, int result) {
  int kind = KIND_OF(descriptor), total = 0;
  if (kind != OUTPUT && !(IS_REGULAR(kind) && __mode_of[descriptor] & WRITES)) return BAD_DESCRIPTOR;
  for (; count > 0; count--, vectors += 8) {
    int from = __load32(vectors), length = __load32(vectors + 4);
    if (!IS_IN_MEMORY(from, length)) return BAD_ADDRESS;
    if (IS_REGULAR(kind)) {
      int error = __write_file(__file_of[descriptor], *position, from, length);
      if (error && !total) return error;
      if (error) break;
      *position += length;
    } else {
      for (int left = length; left > 0; left--) __out __load8(from++);
    }
    total += length;
  }
  __store32(result, total);
  return SUCCESS;
}

int __wasi_fd_read(int descriptor, int vectors, int count, int result) {
  return read_from(descriptor, __position_of + descriptor, vectors, count, result);
}

int __wasi_fd_write(int descriptor, int vectors, int count, int result) {
  if (IS_REGULAR(KIND_OF(descriptor)) && __mode_of[descriptor] & APPENDS)
    __position_of[descriptor] = __size_of[__file_of[descriptor]];
  return write_to(descriptor, __position_of + descriptor, vectors, count, result);
}

static int check_seekable(int descriptor) {
  int kind = KIND_OF(descriptor);
  if (IS_REGULAR(kind)) return SUCCESS;
  return kind == INPUT || kind == OUTPUT ? CANNOT_SEEK : BAD_DESCRIPTOR;
}

// Positions are less than 2^31.
static int check_position(int descriptor, int low, int high) {
  int error = check_seekable(descriptor);
  return error || (!high && low >= 0) ? error : INVALID;
}

int __wasi_fd_pread(int descriptor, int vectors, int count, int low, int high, int result) {
  int error = check_position(descriptor, low, high);
  return error ? error : read_from(descriptor, &low, vectors, count, result);
}

int __wasi_fd_pwrite(int descriptor, int vectors, int count, int low, int high, int result) {
  int error = check_position(descriptor, low, high);
  return error ? error : write_to(descriptor, &low, vectors, count, result);
}

enum { FROM_START, FROM_HERE, FROM_END };

int __wasi_fd_seek(int descriptor, int offset, int high, unsigned whence, int result) {
  int error = check_seekable(descriptor);
  if (error) return error;
  if (high != (offset < 0 ? -1 : 0) || whence > FROM_END) return INVALID;
  if (whence == FROM_HERE) offset += __position_of[descriptor];
  if (whence == FROM_END) offset += __size_of[__file_of[descriptor]];
  if (offset < 0) return INVALID;
  __store64(result, __position_of[descriptor] = offset, 0);
  return SUCCESS;
}

int __wasi_fd_tell(int descriptor, int result) { return __wasi_fd_seek(descriptor, 0, 0, FROM_HERE, result); }

int __wasi_fd_filestat_set_size(int descriptor, int low, int high) {
  if (!IS_REGULAR(KIND_OF(descriptor)) || !(__mode_of[descriptor] & WRITES)) return BAD_DESCRIPTOR;
  return high || low < 0 ? FILE_TOO_LARGE : __resize_file(__file_of[descriptor], low);
}

int __wasi_fd_close(int descriptor) {
  if (KIND_OF(descriptor) == CLOSED) return BAD_DESCRIPTOR;
  __kind_of[descriptor] = CLOSED;
  return SUCCESS;
}

int __wasi_fd_renumber(int from, int to) {
  int kind = KIND_OF(from);
  if (kind == CLOSED || KIND_OF(to) == CLOSED) return BAD_DESCRIPTOR;
  __kind_of[from] = CLOSED;
  __kind_of[to] = kind;
  __file_of[to] = __file_of[from];
  __mode_of[to] = __mode_of[from];
  __position_of[to] = __position_of[from];
  return SUCCESS;
}

int __wasi_fd_sync(int descriptor) { return KIND_OF(descriptor) == CLOSED ? BAD_DESCRIPTOR : SUCCESS; }
int __wasi_fd_datasync(int descriptor) { return __wasi_fd_sync(descriptor); }

int __wasi_fd_advise(int descriptor, int low, int high, int length_low, int length_high, int advice) {
  return check_seekable(descriptor);
}

static int file_type(int kind) {
  enum { CHARACTER_DEVICE = 2, DIRECTORY_TYPE, REGULAR_TYPE };
  return kind == REGULAR ? REGULAR_TYPE : kind >= ROOT ? DIRECTORY_TYPE : CHARACTER_DEVICE;
}

// A C library takes a device that cannot seek for a terminal, and then writes a line at a time.
int __wasi_fd_fdstat_get(int descriptor, int result) {
  int kind = KIND_OF(descriptor), rights = ALL_RIGHTS, appends = 0;
  if (kind == CLOSED) return BAD_DESCRIPTOR;
  if (kind < ROOT) rights -= MAY_SEEK + MAY_TELL + (kind == INPUT ? MAY_WRITE : MAY_READ);
  if (IS_REGULAR(kind)) {
    int mode = __mode_of[descriptor];
    rights -= (mode & READS ? 0 : MAY_READ) + (mode & WRITES ? 0 : MAY_WRITE);
    appends = mode >= APPENDS;
  }
  __store64(result, file_type(kind) + (appends << 16), 0);
  __store64(result + 8, rights, 0);
  __store64(result + 16, ALL_RIGHTS, 0);
  return SUCCESS;
}

int __wasi_fd_fdstat_set_flags(int descriptor, int flags) {
  if (KIND_OF(descriptor) == CLOSED) return BAD_DESCRIPTOR;
  __mode_of[descriptor] = __mode_of[descriptor] & (READS | WRITES) | (flags & 1 ? APPENDS : 0);
  return SUCCESS;
}

// Every time in it is 0.
void __store_status(int address, int kind, int file) {
  __fill(address, 0, 64);
  __store32(address + 16, file_type(kind));
  __store32(address + 24, 1);
  if (!IS_REGULAR(kind)) return;
  __store32(address + 8, file + 1);
  __store32(address + 32, __size_of[file]);
}

int __wasi_fd_filestat_get(int descriptor, int result) {
  if (KIND_OF(descriptor) == CLOSED) return BAD_DESCRIPTOR;
  __store_status(result, __kind_of[descriptor], __file_of[descriptor]);
  return SUCCESS;
}

int __wasi_fd_prestat_get(int descriptor, int result) {
  if (KIND_OF(descriptor) != ROOT) return BAD_DESCRIPTOR;
  __store64(result, 0, 1);
  return SUCCESS;
}

int __wasi_fd_prestat_dir_name(int descriptor, int to, int length) {
  if (KIND_OF(descriptor) != ROOT) return BAD_DESCRIPTOR;
  if (length < 1) return NAME_TOO_LONG;
  __store8(to, '/');
  return SUCCESS;
}
