// Checks each argument of a macro call against its role in the macro's contract.
import { textOf, type Span } from '../../diagnostics/source.ts';
import type { SourceMap } from '../assembly.ts';
import type { Binder } from '../expand/binder.ts';
import type { Fragments } from '../expand/fragments.ts';
import type { Frame } from '../expand/scope.ts';
import { Reference, type Value } from '../expand/values.ts';
import { isInteger, type Integer } from '../integers.ts';
import {
  GLOBAL,
  Name,
  type Call,
  type Expression,
  type Items,
  type Macro,
} from '../parse/syntax.ts';
import { appendLine, replace, type Remedy } from '../remedies.ts';
import type { TargetSizes } from '../target-sizes.ts';
import { judgeAddresses } from './numeric-addresses.ts';
import type { Role } from './signature.ts';
import type { Slip } from './slip.ts';

export interface CallSite {
  readonly statement: Call;
  readonly macro: Macro;
  readonly values: readonly Value[];
  /** The caller's. */
  readonly frame: Frame;
}

/** An argument, at the call where the user wrote it. */
interface Argument {
  readonly expression: Expression;
  readonly span: Span;
  /** With its dot. */
  readonly macro: string;
  readonly frame: Frame;
}

/** The predefined constants whose names are short enough to be taken for free. */
const SHORT_CONSTANTS = new Map([
  ['w', 'the number of bits in a value, less one'],
  ['k', 'the logarithm of the number of bits in a value'],
]);

export class ArgumentChecker {
  readonly #sizes: TargetSizes;
  readonly #binder: Binder;
  readonly #fragments: Fragments;
  /** One for each place, however often its line is assembled. */
  readonly #slips = new Map<string, Slip>();
  /** The calls of the program's own macros, by the slots of the frames that they made. */
  readonly #callers = new WeakMap<object, CallSite>();

  // These wait for the end, since labels and addresses may come later.
  readonly #strings = new Set<Value>();
  readonly #pointers: { site: CallSite; index: number }[] = [];
  readonly #numbers: { site: CallSite; index: number; number: Integer; isChanged: boolean }[] = [];
  /** Numbers that are passed as something other than a cell, such as the address of an array. */
  readonly #otherNumbers = new Set<Integer>();

  constructor(sizes: TargetSizes, binder: Binder, fragments: Fragments) {
    this.#sizes = sizes;
    this.#binder = binder;
    this.#fragments = fragments;
  }

  noteString(label: Reference): void {
    this.#strings.add(label);
  }

  checkCall(site: CallSite, roles: readonly Role[]): void {
    const { macro, values } = site;
    if (!macro.inLibrary) this.#callers.set(values, site);
    for (let index = 0; index < roles.length; index++) {
      const role = roles[index];
      const value = values[index];
      if (isInteger(value)) {
        if (role.isCell)
          this.#numbers.push({ site, index, number: value, isChanged: role.isChanged });
        else if (macro.inLibrary) this.#otherNumbers.add(value);
      } else if (value instanceof Reference && role.isCell) {
        if (Array.isArray(value.source)) this.#checkShared(site, index, role, value);
        else if (role.isPointer) this.#pointers.push({ site, index });
      }
    }
  }

  /** On a bit machine `w` is a fair operand: the top bit of the first word. */
  checkInstruction({ items }: Items, frame: Frame): void {
    const { addressing, definition } = this.#sizes.target;
    if (addressing === 'bit') return;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (!(item instanceof Name) || definition.operands[index]?.role !== 'address') continue;
      if (this.#isShortConstant(item, frame)) this.#warnOfShortConstant(item, frame);
    }
  }

  finish(sourceMap: SourceMap, size: number): Slip[] {
    for (const { site, index } of this.#pointers) {
      if (this.#strings.has(site.values[index])) this.#warnOfString(this.#asWritten(site, index));
    }
    if (this.#numbers.length > 0) this.#checkNumbers(sourceMap, size);
    return [...this.#slips.values()];
  }

  /** `=5` or `"text"`. */
  #checkShared(site: CallSite, index: number, role: Role, cell: Reference): void {
    const isText = this.#binder.pool.isText(cell);
    if (!role.isChanged && (!isText || role.takesText)) return;
    const argument = this.#asWritten(site, index);
    const { macro, span, frame } = argument;
    const written = textOf(span);
    if (role.isChanged) {
      const content = isText ? `.string ${cell.name}` : `.word ${cell.name.slice(1)}`;
      this.#warn(
        `'${macro}' changes ${written}, which all uses of ${cell.name} share`,
        span,
        frame,
        {
          hint: `give the result a cell of its own, such as 'result: ${content}'`,
        },
      );
    } else if (role.isPointer) this.#warnOfString(argument);
    else if (Array.isArray(cell.source) && cell.source.length > 2) {
      this.#warn(
        `'${macro}' reads one cell, so it gets only the first byte of this string`,
        span,
        frame,
        {
          hint: `'.prs' prints a string, and =${written} is a pointer to it`,
        },
      );
    }
  }

  #warnOfString({ macro, span, frame }: Argument): void {
    const written = textOf(span);
    this.#warn(
      `'${macro}' needs a pointer here, but ${written} is the string itself`,
      span,
      frame,
      {
        hint: `write =${written} for a cell that holds its address`,
        fix: replace(span, `=${written}`),
      },
    );
  }

  #checkNumbers(sourceMap: SourceMap, size: number): void {
    const isMeant = judgeAddresses({
      sizes: this.#sizes,
      fragments: this.#fragments,
      sourceMap,
      size,
      changed: new Set(this.#numbers.filter((use) => use.isChanged).map((use) => use.number)),
      passed: this.#otherNumbers,
    });
    for (const { site, index, number, isChanged } of this.#numbers) {
      const argument = this.#asWritten(site, index);
      const { expression, frame } = argument;
      if (expression instanceof Name && this.#isShortConstant(expression, frame))
        this.#warnOfShortConstant(expression, frame);
      else if (!this.#namesCell(expression) && !isMeant(number, !isInteger(expression)))
        this.#warnOfNumber(argument, number, isChanged);
    }
  }

  #warnOfNumber({ macro, span, frame }: Argument, number: Integer, isChanged: boolean): void {
    const written = textOf(span);
    const cell = `the cell at address ${number}`;
    if (isChanged) {
      this.#warn(
        `'${macro}' changes ${cell}, since ${written} is a number and not a variable`,
        span,
        frame,
        {
          hint: `a variable is a label on a cell, such as 'n: .word ${number}'; if the address is meant, write (address(${written}))`,
        },
      );
    } else {
      this.#warn(`'${macro}' reads ${cell}, and not the number ${number}`, span, frame, {
        hint: `write =${written} for a cell that holds it`,
        fix: replace(span, `=${written}`),
      });
    }
  }

  /** The machine's own names, such as `OUT`, and those of `.var` are numbers that stand for cells. */
  #namesCell(expression: Expression): boolean {
    if (!(expression instanceof Name)) return false;
    const own = this.#binder.globals.program.get(expression.name);
    if (own) return own.declaration?.by.kind === 'variables';
    return expression.hops === GLOBAL && !expression.name.startsWith('__');
  }

  #isShortConstant(name: Name, frame: Frame): boolean {
    if (name.name.length > 1 || !SHORT_CONSTANTS.has(name.name)) return false;
    const isNumber = isInteger(this.#binder.bind(name, frame));
    return isNumber && name.hops === GLOBAL && !this.#binder.globals.program.has(name.name);
  }

  #warnOfShortConstant({ name, span }: Name, frame: Frame): void {
    const message = `'${name}' is not a variable here, but a predefined constant: ${SHORT_CONSTANTS.get(name)}`;
    const definition = `${name}: .word 0`;
    this.#warn(message, span, frame, {
      hint: `define the variable with '${definition}', or write =${name} for the constant's value`,
      fix: appendLine(span.file, definition),
    });
  }

  /** Follows a parameter that is only passed on, out to the call that gave it its value. */
  #asWritten(site: CallSite, index: number): Argument {
    for (;;) {
      const { statement, macro, frame } = site;
      const expression = statement.args[index];
      const caller = expression instanceof Name && this.#callerThatGave(expression, frame);
      if (caller) {
        [site, index] = [caller, expression.slot];
        continue;
      }
      const own = isInteger(expression) || expression.kind === 'here' ? statement : expression;
      const span = statement.argumentSpans?.[index] ?? own.span;
      return { expression, span, macro: `.${macro.name.name}`, frame };
    }
  }

  /** If a name is a parameter, the call that it is a parameter of. */
  #callerThatGave({ hops, slot }: Name, frame: Frame): CallSite | undefined {
    if (hops === GLOBAL) return undefined;
    for (; hops > 0 && frame.outer; hops--) frame = frame.outer;
    const caller = this.#callers.get(frame.slots);
    return caller && slot >= 0 && slot < caller.macro.parameters.length ? caller : undefined;
  }

  #warn(message: string, span: Span, { call }: Frame, remedy: Remedy): void {
    const place = `${span.file.name}:${span.start}`;
    if (!this.#slips.has(place)) this.#slips.set(place, { message, span, call, ...remedy });
  }
}
