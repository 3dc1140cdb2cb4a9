// setjmp and longjmp are written in C, in stdlib/c/setjmp.c, where three globals stand for variables
// of the calling convention. Until the code is written they are memory like any other.

/** The address to which the running function will return. */
export const LINK_REGISTER = '__link_register';
export const REGISTERS: readonly string[] = [
  LINK_REGISTER,
  '__stack_register',
  '__result_register',
];
