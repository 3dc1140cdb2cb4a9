// Scopes and variables. Every variable is known by an expression, such as `list->next->value`, and is
// read, changed and watched by evaluating that. The client asks for the parts of a scope, an array
// or a struct by a number, which holds only until the program next moves.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { explainStep } from '../../debugger/explain/explain.ts';
import type { Datum } from '../../debugger/expression/datum.ts';
import { partsOf, typeNameOf, type Part } from '../../debugger/expression/parts.ts';
import { dataLabels } from '../../debugger/symbols/data-labels.ts';
import { DiagnosticError, fail } from '../../diagnostics/diagnostic.ts';
import type { Debuggee } from './debuggee.ts';
import { referenceOfDatum } from './memory.ts';
import { frameIndexOf } from './stack.ts';

/** For a client that does not ask for an array in pages. */
const MAX_VARIABLES = 1000;

interface Container {
  readonly frame: number;
  readonly count: number;
  readonly isIndexed?: boolean;
  part(index: number): Part;
  /** Rows that are text, and not values. */
  notes?(): Record<string, string>;
}

type Described = Omit<Dap.Variable, 'name'>;

interface Naming {
  readonly name: string;
  /** Without it, `name` is an expression. */
  readonly variablesReference?: number;
  readonly frameId?: number;
}

export class Variables {
  readonly #debuggee: Debuggee;
  #containers: Container[] = [];
  #generation = 0;
  #globals: Part[] | undefined;

  constructor(debuggee: Debuggee) {
    this.#debuggee = debuggee;
  }

  scopes({ frameId }: Dap.ScopesArguments): Dap.ScopesResponse['body'] {
    const { session } = this.#debuggee;
    const { machine, names, program } = session;
    const frame = frameIndexOf(frameId);
    const scope = session.scope(frame);
    const { registers = [], dataCells } = machine.target.definition;
    const scopeOf = (name: string, parts: Part[], more: Partial<Container> = {}): Dap.Scope => ({
      name,
      expensive: false,
      variablesReference: this.#add({
        frame,
        count: parts.length,
        part: (at) => parts[at],
        ...more,
      }),
    });

    const locals = scope.localNames().map(partNamed);
    const globals = (this.#globals ??= this.#findGlobals());
    const own = ['pc', 'steps', ...registers].map((name) => partNamed(`$${name}`));
    if (dataCells) own.push({ name: '$data', expression: `$data@${dataCells}` });
    const notes = (): Record<string, string> => {
      const { instruction, sentence } = explainStep(machine, names);
      return { ...(instruction && { instruction }), effect: sentence };
    };
    const scopes: Dap.Scope[] = [];
    if (locals.length > 0 || program.debugInfo)
      scopes.push({ ...scopeOf('Locals', locals), presentationHint: 'locals' });
    if (globals.length > 0) scopes.push(scopeOf('Globals', globals));
    scopes.push({ ...scopeOf('Machine', own, { notes }), presentationHint: 'registers' });
    return { scopes };
  }

  list(args: Dap.VariablesArguments): Dap.VariablesResponse['body'] {
    const container = this.#container(args.variablesReference);
    if (args.filter === (container.isIndexed ? 'named' : 'indexed')) return { variables: [] };
    const { start = 0, count, format } = args;
    const length = Math.min(count || Infinity, container.count - start, MAX_VARIABLES);
    const values = Array.from({ length }, (_, at): Dap.Variable => {
      const { name, expression } = container.part(start + at);
      try {
        return { name, ...this.describe(expression, container.frame, format) };
      } catch (error) {
        if (!(error instanceof DiagnosticError)) throw error;
        return { name, value: `<${error.message}>`, variablesReference: 0 };
      }
    });
    const notes = Object.entries(container.notes?.() ?? {}).map(([name, value]) => ({
      name,
      value,
      variablesReference: 0,
      presentationHint: { kind: 'virtual', attributes: ['readOnly'] },
    }));
    return { variables: [...values, ...notes] };
  }

  describe(expression: string, frame: number, format?: Dap.ValueFormat): Described {
    const { session } = this.#debuggee;
    const datum = session.inspect(expression, frame);
    const parts = partsOf(expression, datum);
    return {
      value: session.format(datum, format?.hex ? 'x' : ''),
      type: typeNameOf(datum),
      evaluateName: expression,
      memoryReference: referenceOfDatum(session, datum),
      variablesReference: parts ? this.#add({ ...parts, frame }) : 0,
      indexedVariables: parts?.isIndexed ? parts.count : undefined,
    };
  }

  set(args: Naming & { value: string; format?: Dap.ValueFormat }): Described {
    const { expression, frame } = this.#find(args);
    this.#debuggee.change((session) => session.assign(expression, args.value, frame));
    return this.describe(expression, frame, args.format);
  }

  named(naming: Naming): { expression: string; datum: Datum } {
    const { expression, frame } = this.#find(naming);
    return { expression, datum: this.#debuggee.session.inspect(expression, frame) };
  }

  #findGlobals(): Part[] {
    const { session } = this.#debuggee;
    const { debugInfo, assembly } = session.program;
    if (debugInfo || !assembly) return session.scope().globalNames().map(partNamed);
    return dataLabels(assembly).map(({ name, length }) => ({
      name,
      expression: length > 1 ? `${name}@${length}` : name,
    }));
  }

  #find({ name, variablesReference, frameId }: Naming): { expression: string; frame: number } {
    if (!variablesReference) return { expression: name, frame: frameIndexOf(frameId) };
    const container = this.#container(variablesReference);
    const indexes = container.isIndexed
      ? [Number(name.slice(1, -1))]
      : Array.from({ length: container.count }, (_, at) => at);
    const part = indexes.map((at) => container.part(at)).find((each) => each.name === name);
    return {
      expression: part?.expression ?? fail(`'${name}' is not a value in memory`),
      frame: container.frame,
    };
  }

  #add(container: Container): number {
    this.#forgetIfMoved();
    return this.#containers.push(container);
  }

  #container(reference: number): Container {
    this.#forgetIfMoved();
    return this.#containers[reference - 1] ?? fail('the program has moved since that was shown');
  }

  #forgetIfMoved(): void {
    if (this.#generation !== this.#debuggee.generation) this.#containers = [];
    this.#generation = this.#debuggee.generation;
  }
}

function partNamed(name: string): Part {
  return { name, expression: name };
}
