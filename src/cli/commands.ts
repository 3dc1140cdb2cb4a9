import type { Command } from 'commander';

export interface CommandEntry {
  readonly summary: string;
  /** Only the command that was asked for is loaded. `define` adds its options and its action. */
  load(): Promise<{ define(command: Command): void }>;
}

export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  run: {
    summary: 'run sources, images, C or WebAssembly',
    load: () => import('./commands/run.ts'),
  },
  asm: { summary: 'assemble a source into an image', load: () => import('./commands/asm.ts') },
  cc: {
    summary: 'compile C or WebAssembly into an image, or into assembly',
    load: () => import('./commands/cc.ts'),
  },
  disasm: { summary: 'turn an image back into source', load: () => import('./commands/disasm.ts') },
  compare: {
    summary: 'run one source on every machine, and tabulate steps, size and time',
    load: () => import('./commands/compare.ts'),
  },
  test: { summary: 'mark programs against an exercise', load: () => import('./commands/test.ts') },
  verilog: {
    summary: 'write a CPU for the machine, in Verilog',
    load: () => import('./commands/verilog.ts'),
  },
  bytepusher: {
    summary: 'run a BytePusher program, and write its screen and sound',
    load: () => import('./commands/bytepusher.ts'),
  },
  cryptoleq: {
    summary: 'make keys, encrypt and decrypt, for computing on encrypted numbers',
    load: () => import('./commands/cryptoleq.ts'),
  },
  debug: {
    summary: 'step through a program, forwards and backwards',
    load: () => import('./commands/debug.ts'),
  },
  profile: {
    summary: 'count steps and size by macro, line and C function',
    load: () => import('./commands/profile.ts'),
  },
  automaton: {
    summary: "explore the paper's bit-inversion and XOR automata",
    load: () => import('./commands/automaton.ts'),
  },
  eigenratio: {
    summary: 'stack a self-interpreter on itself, and measure the slowdown',
    load: () => import('./commands/eigenratio.ts'),
  },
  machines: {
    summary: 'list the machines, or describe one',
    load: () => import('./commands/machines.ts'),
  },
  lsp: {
    summary: 'serve diagnostics, completion and navigation to an editor',
    load: () => import('./commands/lsp.ts'),
  },
  dap: {
    summary: 'serve the debugger to an editor, by the Debug Adapter Protocol',
    load: () => import('./commands/dap.ts'),
  },
  playground: {
    summary: 'serve the playground, to run programs in your browser',
    load: () => import('./commands/playground.ts'),
  },
};
