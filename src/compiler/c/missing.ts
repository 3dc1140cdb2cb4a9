const NO_FILES = 'the machines have no files, only standard input and output';
const NO_REALS = 'floating point is not supported';
const NO_64_BITS = 'include <stdint.h>';

/** Why a standard name or header is not here. */
export const MISSING: ReadonlyMap<string, string> = new Map(
  Object.entries({
    [NO_FILES]: 'fopen freopen fclose fread fwrite fseek ftell rewind',
    [NO_REALS]: 'math.h float.h complex.h atof strtod sqrt pow',
    [NO_64_BITS]: 'int64_t uint64_t',
    "use 'fgets'": 'gets',
  }).flatMap(([reason, names]) => names.split(' ').map((name) => [name, reason] as const)),
);
