import type { CheckedProgram } from '../check/tree.ts';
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
  readonly globals: readonly Storage[];
}

/** Translates the functions that `main` can reach into IR. */
export function lower(program: CheckedProgram, settings: LowerSettings): LoweredProgram {
  const module = new Module(program, settings);
  const main = module.procedure(program.main);
  const args = argumentsOfMain(module);
  const globals = program.globals.map((entity) => module.storage(entity));
  for (const [entity, made] of module.made) {
    if (made.kind === 'storage') module.initialise(made);
    else if (entity.kind === 'function') {
      if (entity.body) new FunctionLowering(module, made, entity.body).lower(entity);
      else new Builder(made).leave('halt');
      removeUnreachable(made);
    }
  }
  const graph = new CallGraph(main);
  keepLastResult(graph);
  return { entry: entryFor(main, args, graph), globals };
}

/** As if the program were run without arguments: `argv` holds an empty name and a null pointer. */
function argumentsOfMain(module: Module): Operand[] {
  const { main } = module.program;
  if (main.body?.dialect !== 'c' || main.body.parameters.length === 0) return [];
  const name = module.storage(module.program.literal([], main.span));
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
