// The library sets errno through weak references, so a program that never names it pays nothing.
#include <errno.h>
#include <stdio.h>
#include <string.h>

int errno;

void __set_errno(int error) { errno = error; }

void __put_error(const char *text) {
  if (text && *text) printf("%s: ", text);
  puts(strerror(errno));
}

// The numbers and their texts are those of Linux.
char *strerror(int error) {
  switch (error) {
  case 0: return "Success";
  case EPERM: return "Operation not permitted";
  case ENOENT: return "No such file or directory";
  case EINTR: return "Interrupted system call";
  case EIO: return "Input/output error";
  case EBADF: return "Bad file descriptor";
  case EAGAIN: return "Resource temporarily unavailable";
  case ENOMEM: return "Cannot allocate memory";
  case EACCES: return "Permission denied";
  case EEXIST: return "File exists";
  case EINVAL: return "Invalid argument";
  case ENOSPC: return "No space left on device";
  case EDOM: return "Numerical argument out of domain";
  case ERANGE: return "Numerical result out of range";
  case ENOSYS: return "Function not implemented";
  case EOVERFLOW: return "Value too large for defined data type";
  case EILSEQ: return "Invalid or incomplete multibyte or wide character";
  default: return "Unknown error";
  }
}
