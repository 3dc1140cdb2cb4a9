/** Brackets, blocks and operators inside one another. Every stage recurses this deep at most. */
export const MAX_NESTING = 1000;
export const MAX_INCLUDE_DEPTH = 64;
/** Macro calls inside the arguments of macro calls. */
export const MAX_MACRO_DEPTH = 200;
/** Tokens read from files or made by macros, in one program. */
export const MAX_TOKENS = 2_000_000;
/** Characters made by `#` and `##`, or read again by `#include`, in one program. */
export const MAX_CHARACTERS = 64_000_000;
export const MAX_ARGUMENTS = 10_000;
export const MAX_NUMBER_LENGTH = 1000;
/** Words in one array or struct. */
export const MAX_ARRAY_SIZE = 2 ** 26;
/** Values that one initialiser places, where a range such as `[0 ... 99]` counts each. */
export const MAX_INITIALISED = 2_000_000;
/** Values in one `case low ... high`. */
export const MAX_CASE_RANGE = 4096;
export const MAX_ERRORS = 100;
