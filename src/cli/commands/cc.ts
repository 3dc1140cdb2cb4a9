import { InvalidArgumentError, type Command } from 'commander';
import { compile, compileToAssembly } from '../../compiler/compile.ts';
import { decodeText } from '../../diagnostics/decode.ts';
import { UsageError } from '../../diagnostics/diagnostic.ts';
import type { LoadOptions } from '../../program/load.ts';
import type { Program } from '../../program/program.ts';
import { checkOutput, writeOutput, type InputFile } from '../io/files.ts';
import {
  addOutputOptions,
  refuseImageFlags,
  writeProgram,
  type OutputFlags,
} from '../image-output.ts';
import {
  addProgramOptions,
  loadOptionsOf,
  parseCount,
  readProgramFiles,
  type ProgramFlags,
} from '../options.ts';
import { report } from '../io/report.ts';
import { hasWasm } from '../wasm-options.ts';

interface Flags extends ProgramFlags, OutputFlags {
  readonly assembly?: boolean;
  readonly optimise?: boolean;
  readonly heap?: number;
}

const EPILOGUE = `
Examples:
  oisc cc hello.c -o hello.sq
  oisc cc -m bitbitjump game.c board.c -o game.run
  oisc cc -S hello.c                  the assembly, with the C lines as comments
  oisc cc game.wasm -o game.sq        translate a WebAssembly module
  oisc run hello.c                    compile and run in one go`;

function parseLevel(text: string): boolean {
  if (/^[0-3s]$/.test(text)) return text !== '0';
  throw new InvalidArgumentError('Write -O0 to turn optimisation off, or -O1 to keep it.');
}

export function define(command: Command): void {
  command
    .argument('<file...>', 'C, Higher Subleq (.hsq) or one WebAssembly module; - is standard input')
    .option('-S, --assembly', 'stop at assembly')
    .option('-O, --optimise <level>', '0 for no optimisation (default: 1)', parseLevel)
    .option('--exit-status', "keep the exit status in the image, for 'oisc run --exit-status'")
    .option('--heap <words>', 'how much malloc can hand out (default: 1,048,576)', parseCount);
  addProgramOptions(addOutputOptions(command)).addHelpText('after', EPILOGUE).action(cc);
}

async function cc(paths: string[], flags: Flags): Promise<void> {
  if (flags.assembly && flags.format) {
    throw new UsageError("'-S' writes assembly, which has no format", "leave out '-S' or '-f'");
  }
  if (flags.assembly) refuseImageFlags(flags, 'assembly');
  const files = readProgramFiles(paths, flags);
  const options = {
    ...(await loadOptionsOf(flags)),
    optimise: flags.optimise,
    heapSize: flags.heap,
  };
  const output = { holds: flags.assembly ? 'assembly' : undefined } as const;
  checkOutput(flags.output, output);
  const compiler = hasWasm(files, flags) ? await forWasm(files, options) : forC(files, options);
  if (flags.assembly) {
    const { text, warnings } = compiler.toAssembly();
    report(warnings);
    return writeOutput(flags.output ?? '-', text, output);
  }
  const program = compiler.toProgram();
  report(program.warnings);
  await writeProgram(program, flags);
}

interface Compiler {
  toProgram(): Program;
  toAssembly(): ReturnType<typeof compileToAssembly>;
}

function forC(files: readonly InputFile[], options: LoadOptions): Compiler {
  const sources = files.map(({ content, name }) => decodeText(content, name));
  return {
    toProgram: () => compile(sources, options),
    toAssembly: () => compileToAssembly(sources, options),
  };
}

async function forWasm(files: readonly InputFile[], options: LoadOptions): Promise<Compiler> {
  if (files.length > 1) {
    throw new UsageError('a WebAssembly module is a whole program', 'compile it on its own');
  }
  const { compileWasm, compileWasmToAssembly } = await import('../../compiler/wasm/compile.ts');
  const settings = { ...options, onProgress: options.onBuildProgress };
  return {
    toProgram: () => compileWasm(files[0], settings),
    toAssembly: () => compileWasmToAssembly(files[0], settings),
  };
}
