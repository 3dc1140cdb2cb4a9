// Checks the arguments of `printf` and `scanf` against a constant format.
//
// Where a `long` has 64 bits, programs print an `int64_t` with `%ld` and a `size_t` with `%llu`. Here
// those differ in size, so the format or the argument is changed to match, and the output is the same.
import { plural } from '../../../diagnostics/plural.ts';
import type { Span } from '../../../diagnostics/source.ts';
import { quote } from '../../reporter.ts';
import { describeType, INT, integerType, isUnsigned, isWide, type CType } from '../types.ts';
import { requireFloats, type Context } from './context.ts';
import { cast, holds } from './conversions.ts';
import { addressOf } from './places.ts';
import type { Value } from './tree.ts';
import { literalOf, retyped, UNKNOWN, variable } from './values.ts';

/** The place of the format among each function's arguments. */
const FORMAT_POSITIONS = new Map([
  ['printf', 0],
  ['fprintf', 1],
  ['sprintf', 1],
  ['snprintf', 2],
  ['scanf', 0],
  ['fscanf', 1],
  ['sscanf', 1],
]);
const PRINT_CONVERSION = /%([-+ #*.\d]*)([hlzjtL]*)([^]?)/g;
const SCAN_CONVERSION = /%([*\d]*)([hlzjtL]*)(\[\^?[^][^\]]*\]?|[^]?)/g;
const FLOATING = /^[aefg]/i;

interface Conversion {
  readonly whole: string;
  readonly length: string;
  readonly letter: string;
}

/** Returns whether the function takes a format and this one is constant. It may replace any of `args`. */
export function checkFormat(context: Context, span: Span, name: string, args: Value[]): boolean {
  const { reporter, linker } = context;
  const position = FORMAT_POSITIONS.get(name) ?? -1;
  const format: Value | undefined = args[position];
  const bytes = literalOf(format)?.bytes;
  if (!format || !bytes) return false;
  const [text] = bytes
    .map((byte) => String.fromCharCode(byte))
    .join('')
    .split('\0', 1);
  const reads = name.endsWith('scanf');
  let next = position + 1;
  let isKnown = true;
  const pattern = reads ? SCAN_CONVERSION : PRINT_CONVERSION;
  const matched = text.replace(
    pattern,
    (whole: string, flags: string, length: string, letter: string) => {
      if (isKnown && !(reads ? /^[%diuoxXcsnaefgAEFG[]/ : /^[%diuoxXcspaefgAEFG]/).test(letter)) {
        isKnown = false;
        const hint = letter === 'n' ? undefined : "a '%' is written '%%'";
        reporter.warn(format.span, `'${name}' does not know ${quote(whole)}`, { hint });
      }
      if (!isKnown || letter === '%') return whole;
      const stars = flags.split('*').length - 1;
      const arg = reads && stars > 0 ? undefined : args.at((next += stars + 1) - 1);
      const conversion = { whole, length, letter };
      if (arg && arg.type !== UNKNOWN) {
        if (reads) length = lengthToScan(context, conversion, arg);
        else [length, args[next - 1]] = fitToPrint(context, conversion, arg);
      }
      linkConversion(context, format.span, reads, { whole, length, letter });
      return `%${flags}${length}${letter}`;
    },
  );
  const [wanted, given] = [next - position - 1, args.length - position - 1];
  if (isKnown && wanted !== given)
    reporter.warn(span, `this format takes ${plural(wanted, 'argument')}, not ${given}`);
  if (matched !== text) {
    const literal = linker.literal(
      Array.from(matched, (letter) => letter.charCodeAt(0)),
      format.span,
    );
    args[position] = retyped(addressOf(context, variable(format.span, literal)), format.type);
  }
  return true;
}

function wantsWide({ bits }: Context, { length, letter }: Conversion): boolean {
  return bits < 64 && /^(ll|j)$/.test(length) && /^[diuoxX]/.test(letter);
}

function linkConversion(
  context: Context,
  span: Span,
  reads: boolean,
  conversion: Conversion,
): void {
  const family = reads ? 'scan' : 'format';
  if (FLOATING.test(conversion.letter)) {
    requireFloats(context, span);
    context.linker.bringIn(`__${family}_float`);
  } else if (wantsWide(context, conversion)) context.linker.bringIn(`__${family}_wide`);
  else if (conversion.letter === 'n') context.linker.bringIn('__scan_count');
}

function complain(
  { reporter }: Context,
  { whole }: Conversion,
  arg: Value,
  needed: string,
  hint?: string,
): void {
  reporter.warn(arg.span, `${quote(whole)} needs ${needed}, not '${describeType(arg.type)}'`, {
    hint,
  });
}

/** The length modifier and the argument with which a conversion prints what was meant. */
function fitToPrint(context: Context, conversion: Conversion, arg: Value): [string, Value] {
  const { bits } = context;
  const { length, letter } = conversion;
  const { type } = arg;
  if (FLOATING.test(letter)) {
    if (type.kind !== 'float')
      complain(context, conversion, arg, 'a floating-point number', "cast it to 'double'");
  } else if (letter === 's') {
    if (type.kind !== 'pointer') complain(context, conversion, arg, 'a string');
    else if (length)
      context.reporter.warn(
        arg.span,
        `${quote(conversion.whole)} prints only the low byte of each character`,
      );
  } else if (type.kind !== 'integer') {
    const hint = type.kind === 'float' ? "print it with '%f' or '%g'" : undefined;
    if (letter !== 'p') complain(context, conversion, arg, 'an integer', hint);
  } else if (wantsWide(context, conversion)) {
    return [
      length,
      isWide(type) ? arg : cast(context, arg, integerType(2, isUnsigned(type), bits)),
    ];
  } else if (isWide(type)) {
    const isSmall = arg.kind === 'constant' && holds(bits, arg.value);
    if (/^[lzt]$/.test(length) && letter !== 'c') return ['ll', arg];
    if (!isSmall)
      complain(context, conversion, arg, 'an integer of one word', `write '%ll${letter}'`);
    return [length, cast(context, arg, INT)];
  }
  return [length, arg];
}

/** The length modifier with which a conversion fills the object that the argument points to. */
function lengthToScan(context: Context, conversion: Conversion, arg: Value): string {
  const { length, letter } = conversion;
  if (arg.type.kind !== 'pointer') {
    complain(context, conversion, arg, 'an address', "write '&' before it");
    return length;
  }
  const { target } = arg.type;
  const expect = (wanted: string, isRight: boolean): void => {
    if (!isRight && target.kind !== 'void')
      complain(context, conversion, arg, `'${wanted} *'`, hintToScan(target));
  };
  if (FLOATING.test(letter)) {
    const bits = length ? 64 : 32;
    expect(length ? 'double' : 'float', target.kind === 'float' && target.bits === bits);
  } else if (/^[diuoxX]/.test(letter)) {
    if (target.kind === 'integer' && /^(ll?|[jzt])$/.test(length))
      return isWide(target) ? 'll' : 'l';
    expect('int', target.kind !== 'float' && !isWide(target));
  }
  return length;
}

function hintToScan(target: CType): string | undefined {
  if (target.kind === 'float') return `read it with '${target.bits === 32 ? '%f' : '%lf'}'`;
  return target.kind === 'integer' ? `read it with '${isWide(target) ? '%lld' : '%d'}'` : undefined;
}
