// Lowering turns the checked tree into IR, a function at a time, starting from `main` and following
// what each one mentions. The IR knows only words, so this is where a `long long`, a `double` or a
// struct becomes several, and where their operators become calls of the runtime.
import type { CheckedProgram, FunctionEntity } from '../check/tree.ts';
import { CallGraph } from '../../ir/call-graph.ts';
import { removeUnreachable } from '../../ir/flow.ts';
import {
  calleeOf,
  constant,
  copy,
  instructionsOf,
  newProcedure,
  newStorage,
  type Cell,
  type Operand,
  type Procedure,
  type Storage,
} from '../../ir/ir.ts';
import { Builder } from './builder.ts';
import { FunctionLowering } from './functions.ts';
import { Module, type LowerSettings } from './module.ts';

export interface LoweredProgram {
  readonly entry: Procedure;
  /** The storage that belongs in the image even if no code uses it. */
  readonly kept: readonly Storage[];
}

/** Translates the functions that `main` can reach into IR. */
export function lower(program: CheckedProgram, settings: LowerSettings): LoweredProgram {
  const module = new Module(program, settings);
  const entity = program.ownFunction('main')!;
  const main = module.procedure(entity);
  const args = argumentsOfMain(module, entity);
  const globals = program.globals.map((global) => module.storage(global));
  const kept = settings.optimise ? [] : globals;
  if (settings.exitStatus) kept.push(module.storage(program.libraryVariable('__exit_record')));
  lowerPending(module);
  const exit = (settings.exitStatus || program.isLinked('atexit')) && module.routine('exit');
  lowerPending(module);
  const start = exit && startThatExits(main, args, exit);
  const graph = new CallGraph(main);
  keepLastResult(graph);
  return { entry: start || entryFor(main, args, graph), kept };
}

/** Fills in what the module has made so far, and whatever that refers to in turn. */
export function lowerPending(module: Module): void {
  for (const made of module.pending) {
    module.pending.delete(made);
    if (made.kind === 'storage') module.initialise(made);
    else {
      if (made.entity?.body)
        new FunctionLowering(module, made, made.entity.body).lower(made.entity);
      else new Builder(made).leave('halt');
      removeUnreachable(made);
    }
  }
}

/** `exit(main(...))`, where reaching the end of `main` returns 0. */
function startThatExits(main: Procedure, args: readonly Operand[], exit: Procedure): Procedure {
  for (const { exit: end } of main.blocks)
    if (end.op === 'return' && end.args.length === 0) end.args = [constant(0)];
  const start = newProcedure('start', undefined);
  const code = new Builder(start);
  code.perform('call', [constant(0, exit), code.compute('call', [constant(0, main), ...args])]);
  return start;
}

/** As if the program were run without arguments: `argv` holds an empty name and a null pointer. */
function argumentsOfMain(module: Module, main: FunctionEntity): Operand[] {
  if (main.body?.dialect !== 'c' || main.body.parameters.length === 0) return [];
  const name = module.storage(module.program.literal([]));
  const argv = newStorage('argv', 2, { addressTaken: true });
  argv.initial.set(0, { value: 0n, terms: [{ negative: false, base: name }] });
  return [constant(1), constant(0, argv)];
}

/** Unless it is called again, `main` is the whole program, and halts where it would return. */
function entryFor(main: Procedure, args: readonly Operand[], graph: CallGraph): Procedure {
  if (graph.isRecursive(main) || graph.addressTaken.has(main)) {
    const start = newProcedure('start', undefined);
    new Builder(start).perform('call', [constant(0, main), ...args]);
    return start;
  }
  for (const block of main.blocks) {
    if (block.exit.op === 'return') block.exit = { ...block.exit, op: 'halt', args: [] };
  }
  main.blocks[0].instructions.unshift(
    ...main.parameters.map((parameter, at) =>
      copy(parameter, args.at(at) ?? constant(0), undefined),
    ),
  );
  main.parameters = [];
  return main;
}

/**
 * In Higher Subleq, a function that returns nothing yields whatever any function last returned.
 * Only a program that uses such a result pays for remembering it.
 */
function keepLastResult({ procedures, addressTaken }: CallGraph): void {
  const lacksResult = new Set(
    procedures.filter(
      ({ entity, blocks }) =>
        entity?.body?.dialect === 'hsq' &&
        blocks.some(({ exit }) => exit.op === 'return' && exit.args.length === 0),
    ),
  );
  const isPointedTo = [...addressTaken].some((procedure) => lacksResult.has(procedure));
  const isNeeded = procedures.flatMap(instructionsOf).some((instruction) => {
    const callee = calleeOf(instruction);
    return (
      instruction.op === 'call' &&
      instruction.to &&
      (callee ? lacksResult.has(callee) : isPointedTo)
    );
  });
  if (!isNeeded) return;
  const last: Cell = { kind: 'cell', storage: newStorage('last_result', 1), offset: 0 };
  for (const { instructions, exit } of procedures.flatMap(({ blocks }) => blocks)) {
    if (exit.op !== 'return') continue;
    if (exit.args.length > 0) instructions.push(copy(last, exit.args[0], exit.at));
    else exit.args = [last];
  }
}
