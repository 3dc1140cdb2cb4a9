const WEBASSEMBLY = 'to use it, build the program for WebAssembly, as docs/webassembly.md shows';

/** Why a standard name or header is not here. */
export const MISSING: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'the machines have no files, only standard input and output':
      'fopen freopen fclose fseek ftell rewind tmpfile',
    'the machines have no operating system':
      'system signal.h unistd.h fcntl.h sys/types.h sys/stat.h sys/time.h termios.h windows.h conio.h',
    'threads are not supported': 'threads.h pthread.h stdatomic.h',
    'complex numbers are not supported': 'complex.h',
    'the machines have no clock': 'localtime gmtime mktime strftime ctime asctime',
    'use a variable-length array': 'alloca alloca.h',
    "use 'fgets'": 'gets',
    [WEBASSEMBLY]: 'fenv.h locale.h tgmath.h uchar.h wctype.h wprintf fma fmaf remquo',
  }).flatMap(([reason, names]) => names.split(' ').map((name) => [name, reason] as const)),
);
