// The general interpreter: JavaScript that is written out from a machine's behaviour, so that each
// machine gets a loop of its own, and pays only for the features that are switched on.
//
// It knows every rule. It takes the first steps of a run, the rare steps that the WebAssembly
// interpreter gives up on, all steps that are observed or counted, and everything for unbounded words
// or on a host without WebAssembly.
import type { Behaviour, Operation, Result, Space } from '../../machines/behaviour.ts';
import { behaviourOf } from '../../machines/recorder.ts';
import type { Target } from '../../machines/target.ts';
import { arithmeticFor, compact, type Arithmetic } from './arithmetic.ts';
import type { Core, Pause } from '../core.ts';
import { functionFrom } from '../function-from.ts';
import { Mark } from '../memory.ts';
import { repeatedTails } from './tails.ts';

export interface Features {
  /** Heed breakpoints, watches, and what compiled code relies on. */
  readonly marked: boolean;
  readonly observed: boolean;
  readonly counted: boolean;
}

/** Takes at most `budget` steps, a 31-bit number. It stops at no breakpoint before the first. */
export type Interpreter = (core: Core, budget: number) => Pause;

const interpreters = new Map<string, Interpreter>();

export function interpreterFor(target: Target, features: Features): Interpreter {
  const source = new InterpreterWriter(target, features).write();
  let interpreter = interpreters.get(source);
  if (!interpreter) {
    interpreter = functionFrom<Interpreter>(source, { compact });
    interpreters.set(source, interpreter);
  }
  return interpreter;
}

const name = (result: Result): string => `v${result}`;

class InterpreterWriter {
  readonly #target: Target;
  readonly #features: Features;
  readonly #words: Arithmetic;
  readonly #base: string;
  readonly #bitShift: number;
  /** What stands in place of an ending that is written elsewhere. */
  readonly #jumpsToTails = new Map<Behaviour, string>();
  #tailCount = 0;

  constructor(target: Target, features: Features) {
    const { dataCells = 0, registers = [] } = target.definition;
    const base = dataCells + registers.length;
    this.#target = target;
    this.#features = features;
    this.#words = arithmeticFor(target.arithmeticBits);
    this.#base = base === 0 ? '' : `${base} + `;
    this.#bitShift = Math.log2(target.addressesPerCell);
  }

  write(): string {
    return `${this.#words.prelude} return (function (core, budget) { ${this.#loop()} });`;
  }

  #loop(): string {
    const { marked, counted } = this.#features;
    const { definition, addressesPerCell, cellsPerInstruction, rules } = this.#target;
    const root = behaviourOf(this.#target);
    const isAligned = addressesPerCell === 1 || rules.unalignedJumps;
    const cell = definition.countsInstructions ? `pc * ${cellsPerInstruction}` : this.#cellOf('pc');
    return `
      const { memory, input, output, imageSize } = core;
      let { slots, marks, capacity } = memory;
      let pc = core.pc, previousPc = core.previousPc, left = budget | 0, counts = core.counts;
      try {
        for (;;) {
          const at = ${cell};
          if (at < 0 || at >= imageSize ${isAligned ? '' : `|| pc & ${addressesPerCell - 1}`}) {
            const pause = core.approach(pc, left);
            if (pause) return pause;
            ${this.#reload()}
          }
          ${when(marked, `if (marks[${this.#base}at] & ${Mark.breakpoint} && left !== budget) return 'breakpoint';`)}
          if (left === 0) return 'limit';
          ${when(counted, 'if (at >= counts.length) counts = core.growCounts();')}
          ${this.#operations(root)}
          ${this.#withTails(root)}
        }
      } finally {
        core.pc = pc;
        core.previousPc = previousPc;
        core.steps += budget - left;
      }`;
  }

  /** An ending whose repeated tails follow it, each written once. */
  #withTails(part: Behaviour): string {
    const tails = repeatedTails(part).map((copies) => {
      const [model] = copies;
      const label = `tail${this.#tailCount++}`;
      const parameters = model.inputs.map((_, at) => `${label}input${at}`);
      const body = `
        ${model.inputs.map((input, at) => `const ${name(input)} = ${parameters[at]};`).join('')}
        ${this.#withTails(model.part)}`;
      for (const { part: copy, inputs } of copies) {
        const passing = inputs.map((input, at) => `${parameters[at]} = ${name(input)};`).join('');
        this.#jumpsToTails.set(copy, `${passing} break ${label};`);
      }
      return { label, parameters, body };
    });
    return tails.reduce(
      (before, { label, parameters, body }) =>
        `let ${parameters.join()}; ${label}: { ${before} } { ${body} }`,
      this.#ending(part),
    );
  }

  #behaviour(part: Behaviour): string {
    return this.#operations(part) + (this.#jumpsToTails.get(part) ?? this.#ending(part));
  }

  #operations({ first, operations }: Behaviour): string {
    return operations
      .map((operation, at) => this.#operation(operation, name(first + at)))
      .join('\n');
  }

  #ending(part: Behaviour): string {
    const { ending } = part;
    switch (ending.kind) {
      case 'branch':
        return `
          if (${this.#words[ending.test](name(ending.a), name(ending.b))}) { ${this.#behaviour(ending.yes)} }
          else { ${this.#behaviour(ending.no)} }`;
      case 'jump':
        return this.#finishStep(this.#toNumber(name(ending.target), this.#target.rules.negativePc));
      case 'halt':
        return this.#finishStep('-1');
      case 'fault':
        return `core.refuse(${JSON.stringify(ending.message)});`;
    }
  }

  #finishStep(next: string): string {
    const { marked, observed, counted } = this.#features;
    return `
      previousPc = pc;
      pc = ${next};
      left = (left - 1) | 0;
      ${when(counted, 'counts[at]++;')}
      ${when(observed, 'core.observer.step?.(previousPc, pc);')}
      ${when(marked, "if (core.watchHit) return 'watch';")}
      continue;`;
  }

  #operation(operation: Operation, result: string): string {
    const words = this.#words;
    const { observed } = this.#features;
    switch (operation.kind) {
      case 'constant':
        return `const ${result} = ${words.constant(operation.value)};`;
      case 'pc':
        return `const ${result} = ${words.fromNumber('pc')};`;
      case 'fetch':
        return `
          const ${result}slot = ${this.#base}at + ${operation.offset};
          ${this.#refresh(`${result}slot`)}
          const ${result} = slots[${result}slot];`;
      case 'load':
        return (
          this.#locate(operation.space, name(operation.address), result) +
          this.#read(operation.space, result)
        );
      case 'store':
        return (
          this.#locate(operation.space, name(operation.address), result) +
          this.#write(operation.space, result, name(operation.value))
        );
      case 'register':
        return `const ${result}slot = ${operation.cell};${this.#read('data', result)}`;
      case 'setRegister':
        return `const ${result}slot = ${operation.cell};${this.#write('data', result, name(operation.value))}`;
      case 'calculate':
        return `const ${result} = ${words[operation.by](name(operation.a), name(operation.b))};`;
      case 'flag': {
        const test = words[operation.test](name(operation.a), name(operation.b));
        return `const ${result} = ${test} ? ${words.constant(1)} : ${words.constant(0)};`;
      }
      case 'input':
        return `
          const ${result}unit = input.read();
          if (${result}unit === undefined) return 'input';
          const ${result} = ${words.fromInput(`${result}unit`)};
          ${when(observed, `core.observer.input?.(BigInt(${result}));`)}`;
      case 'inputEnded':
        return `const ${result} = input.hasMetEnd ? ${words.constant(1)} : ${words.constant(0)};`;
      case 'output':
        return `
          output.write(${name(operation.value)});
          ${when(observed, `core.observer.output?.(BigInt(${name(operation.value)}));`)}`;
    }
  }

  /** Declares `<result>slot`, and for a bit `<result>bit`, having made sure that the slot exists. */
  #locate(space: Space, address: string, result: string): string {
    const { definition, rules, wordSize } = this.#target;
    if (space === 'data') {
      return `
        const ${result}slot = ${this.#toNumber(address, rules.negativeAddress)};
        if (${result}slot < 0 || ${result}slot >= ${definition.dataCells}) core.refuseData(${address});`;
    }
    return `
      const ${result}address = ${this.#toNumber(address, rules.negativeAddress)};
      const ${result}cell = ${this.#cellOf(`${result}address`)};
      if (${result}cell < 0 || ${result}cell >= capacity) {
        core.reach(${result}cell, ${address});
        ${this.#reload()}
      }
      const ${result}slot = ${this.#base}${result}cell;
      ${when(space === 'bit', `const ${result}bit = ${result}address & ${wordSize - 1};`)}`;
  }

  #read(space: Space, result: string): string {
    const [slot, bit] = [`${result}slot`, space === 'bit' ? `${result}bit` : 'undefined'];
    const value = space === 'bit' ? this.#words.bitOf!(`slots[${slot}]`, bit) : `slots[${slot}]`;
    return `
      ${this.#refresh(slot)}
      const ${result} = ${value};
      ${when(this.#features.observed, `core.observeRead(${slot}, ${bit}, ${result});`)}`;
  }

  #write(space: Space, result: string, value: string): string {
    const { marked, observed } = this.#features;
    const [slot, bit] = [`${result}slot`, space === 'bit' ? `${result}bit` : 'undefined'];
    const stored = space === 'bit' ? this.#words.withBit!(`slots[${slot}]`, bit, value) : value;
    return `
      ${this.#refresh(slot)}
      const ${result} = ${this.#target.addressing === 'byte' ? `${stored} & 255` : stored};
      ${when(marked, `if (marks[${slot}] & ${Mark.baked | Mark.watched}) core.noteWrite(${slot}, ${bit}, ${result});`)}
      ${when(observed, `const ${result}before = slots[${slot}];`)}
      slots[${slot}] = ${result};
      ${when(observed, `core.observeWrite(${slot}, ${bit}, ${result}before);`)}`;
  }

  #refresh(slot: string): string {
    return when(
      this.#features.marked,
      `if (marks[${slot}] & ${Mark.stale}) core.refresh(${slot});`,
    );
  }

  #toNumber(word: string, negative: string): string {
    return negative === 'wrap' ? this.#words.unsigned(word) : this.#words.signed(word);
  }

  #cellOf(address: string): string {
    const { arithmeticBits, addressesPerCell, rules } = this.#target;
    if (addressesPerCell === 1) return address;
    const fitsInt32 =
      arithmeticBits < 32 ||
      (arithmeticBits === 32 && rules.negativeAddress !== 'wrap' && rules.negativePc !== 'wrap');
    return fitsInt32
      ? `${address} >> ${this.#bitShift}`
      : `Math.floor(${address} / ${addressesPerCell})`;
  }

  #reload(): string {
    return '({ slots, marks, capacity } = memory);';
  }
}

function when(condition: boolean, source: string): string {
  return condition ? source : '';
}
