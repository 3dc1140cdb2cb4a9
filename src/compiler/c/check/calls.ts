import { plural } from '../../../diagnostics/plural.ts';
import type { Span } from '../../../diagnostics/source.ts';
import { MAX_ARGUMENTS } from '../../limits.ts';
import { quote } from '../../reporter.ts';
import {
  describeType,
  INT,
  isPlainWord,
  isWide,
  sizeOf,
  type CType,
  type FunctionType,
} from '../types.ts';
import { refuse, type Context } from './context.ts';
import { convert, promotedArgument } from './conversions.ts';
import { checkFormat } from './formats.ts';
import { checkFill } from './mistakes.ts';
import type { FunctionEntity, Value } from './tree.ts';
import { rvalue, unknown, UNKNOWN, wordsPassed } from './values.ts';
import { checkBlockCall } from './word-model.ts';

/** Higher Subleq calls any word, with any arguments. */
const ANY_FUNCTION: FunctionType = {
  kind: 'function',
  result: INT,
  parameters: undefined,
  variadic: false,
};

/** `name` is the callee's, if it is written as a name. */
export function call(
  context: Context,
  span: Span,
  callee: Value,
  name: string | undefined,
  args: Value[],
): Value {
  const { linker, isUntyped } = context;
  if (callee.type === UNKNOWN) return unknown(span);
  const entity =
    callee.kind === 'code' && callee.target.kind === 'function' ? callee.target : undefined;
  const type = signatureOf(context, callee, entity);
  if (!type) return refuse(context, callee.span, `cannot call '${describeType(callee.type)}'`);
  const { parameters = [], variadic } = type;
  const result = isUntyped && type.result.kind === 'void' ? INT : type.result;
  const isCountWrong =
    args.length < parameters.length || (args.length > parameters.length && !variadic);
  if (type.parameters && isCountWrong && !isUntyped) {
    const wanted = `${variadic ? 'at least ' : ''}${plural(parameters.length, 'argument')}`;
    return refuse(
      context,
      span,
      `${name ? quote(name) : 'this function'} takes ${wanted}, not ${args.length}`,
    );
  }
  if (sizeOf(result) === undefined)
    return refuse(context, span, `this returns '${describeType(result)}', whose size is unknown`);

  const hasFormat = entity?.inLibrary && checkLibraryCall(context, span, entity, args);
  args.forEach((arg, at) => {
    const parameter = parameters.at(at);
    const isLeftAlone = isUntyped && parameter && isPlainWord(parameter) && isPlainWord(arg.type);
    if (!isLeftAlone)
      args[at] = parameter ? convert(context, arg, parameter) : promotedArgument(context, arg);
    if (variadic && !parameter && !hasFormat) linkConversionFor(context, args[at].type);
  });
  const variadicFrom = variadic ? parameters.length : Infinity;
  const words = args.reduce((sum, arg, at) => sum + wordsPassed(arg.type, at >= variadicFrom), 0);
  if (words > MAX_ARGUMENTS && args.length <= MAX_ARGUMENTS)
    return refuse(
      context,
      span,
      `this call passes the limit of ${MAX_ARGUMENTS} words of arguments`,
    );
  if (entity?.inLibrary && entity.name === 'setjmp' && context.current)
    context.current.body.isResumable = true;
  linker.noteCall(entity, args, words);
  if (entity && !type.parameters) linker.noteUncheckedCall(entity, span, result, args);
  return rvalue(span, result, { kind: 'call', callee, args, variadicFrom }, true);
}

function signatureOf(
  { isUntyped }: Context,
  callee: Value,
  entity: FunctionEntity | undefined,
): FunctionType | undefined {
  const type = callee.type.kind === 'pointer' ? callee.type.target : callee.type;
  if (type.kind !== 'function')
    return isUntyped && isPlainWord(callee.type) ? ANY_FUNCTION : undefined;
  // After `int printf();`, a double must still be passed in the way that the definition expects.
  const defined = entity?.isDefined && entity.type.kind === 'function' ? entity.type : undefined;
  return !type.parameters && defined?.variadic ? { ...defined, result: type.result } : type;
}

/** Returns whether it has seen a constant format, and linked the conversions that this needs. */
function checkLibraryCall(
  context: Context,
  span: Span,
  { name, body }: FunctionEntity,
  args: Value[],
): boolean {
  if (body?.dialect === 'hsq') {
    const other = args.find(({ type }) => !isPlainWord(type));
    const hint = "print it from a file whose name ends in '.c'";
    if (other)
      refuse(
        context,
        other.span,
        `Higher Subleq's '${name}' cannot take '${describeType(other.type)}'`,
        hint,
      );
  }
  if (context.isUntyped) return false;
  if (name === 'memset' && args.length > 1) checkFill(context, args[0], args[1]);
  checkBlockCall(context, name, args);
  return checkFormat(context, span, name, args);
}

/**
 * `printf` and `scanf` can convert floating and 64-bit numbers only if something links that part.
 * Any variadic function may hand its arguments on to them, so passing it such a number does.
 */
function linkConversionFor({ linker }: Context, type: CType): void {
  const [family, number] = type.kind === 'pointer' ? ['scan', type.target] : ['format', type];
  if (number.kind === 'float') linker.bringIn(`__${family}_float`);
  else if (isWide(number)) linker.bringIn(`__${family}_wide`);
}
