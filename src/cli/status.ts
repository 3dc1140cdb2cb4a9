export const STATUS = {
  success: 0,
  /** An error in a source or an image, or a file that cannot be read or written. */
  error: 1,
  usage: 2,
  fault: 3,
  limit: 4,
  /** A bug in this program; the number is from sysexits.h. */
  internal: 70,
  /** A shell reports an ending by a signal as this plus the signal's number. */
  signalled: 128,
  interrupted: 130,
} as const;
