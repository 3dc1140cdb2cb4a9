import { DiagnosticError, UsageError, type Diagnostic } from '../../diagnostics/diagnostic.ts';
import type { FileSystem, SourceFile } from '../../diagnostics/source.ts';
import { EXIT_MARKER } from '../exit-status.ts';
import { check } from './check/check.ts';
import type { CheckedProgram } from './check/tree.ts';
import type { LowerSettings } from './lower/module.ts';
import { Parser } from './parse/parser.ts';
import type { Unit } from './parse/syntax.ts';
import { Budget } from './preprocess/budget.ts';
import type { Dialect } from './preprocess/lexer.ts';
import { preprocess } from './preprocess/preprocess.ts';
import { quote, Reporter } from '../reporter.ts';

export interface FrontEndSettings extends LowerSettings {
  readonly defines: readonly string[];
  readonly files: FileSystem | undefined;
  readonly includePaths: readonly string[];
}

interface Checked {
  readonly program: CheckedProgram;
  readonly warnings: readonly Diagnostic[];
}

/**
 * hsq has no preprocessor and drops lines that start with `#`. A program that is complete without
 * them is read that way, so that it means what it meant; any other is preprocessed.
 */
export function readProgram(sources: readonly SourceFile[], settings: FrontEndSettings): Checked {
  const hasDirectives = sources.some(
    (file) => dialectOf(file) === 'hsq' && /^[ \t]*#/m.test(file.text),
  );
  if (hasDirectives && settings.defines.length === 0) {
    try {
      return read(sources, settings, 'as hsq does');
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
    }
  }
  return read(sources, settings, 'program');
}

/** The runtime library with some more files, for a program that is not written in C. */
export function readLibrary(
  sources: readonly SourceFile[],
  settings: FrontEndSettings,
): CheckedProgram {
  return read(sources, settings, 'library').program;
}

function dialectOf({ name }: SourceFile): Dialect {
  return /\.hsq$/i.test(name) ? 'hsq' : 'c';
}

function read(
  sources: readonly SourceFile[],
  settings: FrontEndSettings,
  manner: 'program' | 'as hsq does' | 'library',
): Checked {
  const { bits, hasCheapBits, heapSize, exitStatus, defines, files, includePaths } = settings;
  const reporter = new Reporter();
  const budget = new Budget(reporter);
  const builtIn = [
    '__STDC__',
    '__STDC_HOSTED__',
    '__STDC_VERSION__=201112L',
    '__STDC_NO_ATOMICS__',
    '__STDC_NO_COMPLEX__',
    '__STDC_NO_THREADS__',
    '__OISC__',
    `__INT_MAX__=${2n ** BigInt(Math.min(bits, 128) - 1) - 1n}`,
    `__INT_WIDTH__=${Math.min(bits, 128)}`,
    `__HEAP_SIZE__=${heapSize}`,
    `__CHEAP_BITS__=${Number(hasCheapBits)}`,
    ...(exitStatus ? [`__EXIT_MARKER__=${EXIT_MARKER.join()}`] : []),
  ];
  const parse = (file: SourceFile, dialect: Dialect, isOwn = false): Unit => {
    const tokens = preprocess(file, {
      dialect,
      reporter,
      budget,
      files,
      dropDirectives: isOwn && manner === 'as hsq does' && dialect === 'hsq',
      predefined: definitions(isOwn ? [...builtIn, ...defines] : builtIn),
      includePaths: isOwn ? includePaths : [],
    });
    return new Parser(tokens, dialect, reporter).unit();
  };
  const units = sources.map((file) => parse(file, dialectOf(file), true));
  const program = check(units, {
    bits,
    reporter,
    firstFile: manner === 'library' ? undefined : sources[0],
    parseLibrary: parse,
  });
  return { program, warnings: reporter.warnings };
}

function definitions(defines: readonly string[]): SourceFile {
  const lines = defines.map((define) => {
    const match = /^([A-Za-z_]\w*(?:\([^)\n]*\))?)(?:=(.*))?$/.exec(define);
    if (!match) throw new UsageError(`cannot define ${quote(define)}`, 'write NAME or NAME=VALUE');
    return `#define ${match[1]} ${match[2] ?? 1}\n`;
  });
  return { name: '<definitions>', text: lines.join('') };
}
