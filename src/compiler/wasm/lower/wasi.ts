// Joins a module's imports to WASI preview 1, which is C in stdlib/wasi, and gives that C the
// program's arguments and files.
import { fail, UsageError } from '../../../diagnostics/diagnostic.ts';
import { baseNameOf } from '../../../diagnostics/paths.ts';
import { printable } from '../../../diagnostics/printable.ts';
import { constant, newVariable, type Procedure, type Storage } from '../../ir/ir.ts';
import {
  describeType,
  wordsIn,
  type FunctionType,
  type Module,
  type WasmFunction,
} from '../binary/module.ts';
import type { GuestFile } from '../options.ts';
import { newArray, packBytes, wordsOfText } from './data.ts';
import type { Emitter } from './emitter.ts';
import type { Runtime } from './runtime.ts';

const WASI = 'wasi_snapshot_preview1';
const NOT_IMPLEMENTED = 52;
/** stdlib/wasi/paths.c has the same limit for the names that a program makes. */
const MAX_NAME_BYTES = 255;

/** Each function's parameters, as `i` for an i32 and `I` for an i64. */
const IMPLEMENTED = signatures(`
  args_get:ii args_sizes_get:ii environ_get:ii environ_sizes_get:ii clock_res_get:ii
  clock_time_get:iIi fd_advise:iIIi fd_close:i fd_datasync:i fd_fdstat_get:ii
  fd_fdstat_set_flags:ii fd_filestat_get:ii fd_filestat_set_size:iI fd_pread:iiiIi
  fd_prestat_get:ii fd_prestat_dir_name:iii fd_pwrite:iiiIi fd_read:iiii fd_renumber:ii
  fd_seek:iIii fd_sync:i fd_tell:ii fd_write:iiii path_create_directory:iii
  path_filestat_get:iiiii path_open:iiiiiIIii path_rename:iiiiii path_unlink_file:iii
  poll_oneoff:iiii proc_exit:i random_get:ii sched_yield:`);
/** These are linked, and fail when they are called. */
const REFUSED = signatures(`
  fd_allocate:iII fd_fdstat_set_rights:iII fd_filestat_set_times:iIIi fd_readdir:iiiIi
  path_filestat_set_times:iiiiIIi path_link:iiiiiii path_readlink:iiiiii
  path_remove_directory:iii path_symlink:iiiii proc_raise:i sock_accept:iii sock_recv:iiiiii
  sock_send:iiiii sock_shutdown:ii`);

function signatures(list: string): Map<string, FunctionType> {
  const entries = [...list.matchAll(/(\w+):(\w*)/g)].map(
    ([, name, letters]): [string, FunctionType] => [
      name,
      {
        parameters: Array.from(letters, (letter) => (letter === 'I' ? 'i64' : 'i32')),
        results: name === 'proc_exit' ? [] : ['i32'],
      },
    ],
  );
  return new Map(entries);
}

export function checkImports({ functions }: Module, fileName: string): void {
  for (const { import: source, name, type } of functions) {
    if (!source) continue;
    const expected = IMPLEMENTED.get(source.name) ?? REFUSED.get(source.name);
    const fullName = `${printable(source.module.slice(0, 100))}.${name}`;
    if (source.module !== WASI || !expected) {
      fail(`${fileName} imports the function '${fullName}', which is not in WASI preview 1`, {
        hint: 'build it for wasm32-wasi or wasm32-wasip1, with every function that it calls linked in',
      });
    }
    if (describeType(type) !== describeType(expected)) {
      fail(`${fileName} imports '${fullName}' as ${describeType(type)}`, {
        hint: `in WASI it is ${describeType(expected)}`,
      });
    }
  }
}

export function canOpenFiles({ functions }: Module): boolean {
  return functions.some((each) => each.import?.name === 'path_open');
}

export function lowerImport(
  { name, type }: WasmFunction,
  procedure: Procedure,
  code: Emitter,
): void {
  const args = Array.from({ length: wordsIn(...type.parameters) }, () => newVariable('argument'));
  procedure.parameters = args;
  code.leave(
    'return',
    IMPLEMENTED.has(name)
      ? code.routine(`__wasi_${name}`, args, type.results.length)
      : [constant(NOT_IMPLEMENTED)],
  );
}

/** Words that are too many to pass through the assembler as text, and the storage that they fill. */
export interface BulkData {
  readonly storage: Storage;
  readonly words: Int32Array;
}

/** Defines `__arguments`, `__given_files` and `__given_contents`, as stdlib/wasi describes them. */
export function provideEnvironment(
  { provided }: Runtime,
  fileName: string,
  args: readonly string[],
  files: ReadonlyMap<string, Uint8Array>,
): BulkData {
  const texts = [baseNameOf(fileName), ...args];
  if (texts.some((text) => text.includes('\0')))
    throw new UsageError('an argument cannot hold a zero byte');
  const characters = texts.flatMap(wordsOfText);
  provided.set(
    '__arguments',
    newArray('arguments', [texts.length, characters.length, ...characters]),
  );

  const sizes = [...files.values()].map(({ length }) => Math.ceil(length / 4));
  const words = new Int32Array(sizes.reduce((sum, size) => sum + size, 0));
  let start = 0;
  const directory = [...files].flatMap(([name, content], at) => {
    words.set(packBytes(content), start);
    start += sizes[at];
    return [start - sizes[at], content.length, ...wordsOfText(name)];
  });
  const storage = newArray('file_contents', [], words.length);
  provided.set('__given_files', newArray('given_files', directory));
  provided.set('__given_contents', storage);
  return { storage, words };
}

/** Each file's contents, by the name that the program opens it by. Of two with one name, the later stays. */
export function filesByName(files: readonly GuestFile[]): Map<string, Uint8Array> {
  return new Map(files.map(({ name, content }) => [guestNameOf(name), content]));
}

/** As `read_name` in stdlib/wasi/paths.c reads a path: without a leading slash, or parts that are `.`. */
function guestNameOf(path: string): string {
  const name = path
    .split('/')
    .filter((part) => part !== '' && part !== '.')
    .join('/');
  if (name !== '' && !name.includes('\0') && wordsOfText(name).length <= MAX_NAME_BYTES + 1)
    return name;
  throw new UsageError(
    `a file in the image cannot be called '${printable(path)}'`,
    `choose a name of 1 to ${MAX_NAME_BYTES} bytes`,
  );
}
