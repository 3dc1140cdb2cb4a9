// The words for a program that runs out of code. `data` is absent where the program simply ends.
import type { Span } from '../../diagnostics/source.ts';
import type { MacroCall } from '../assembly.ts';
import type { Reference } from '../expand/values.ts';
import { insert } from '../remedies.ts';
import type { Slip } from './slip.ts';

/** One of the program's statements, and the call of the program's macro that it stands in. */
export interface Line {
  readonly span: Span;
  readonly call: MacroCall | undefined;
}

/** The line outside all macros that led to this one. */
export function outermost({ span, call }: Line): Span {
  for (; call; call = call.parent) span = call.span;
  return span;
}

export function startsWithData({ span, call }: Line): Slip {
  return {
    message: 'the program starts here, so it would run into this data',
    hint: "put data below the code, after a '.halt', or between '.data' and '.enddata'",
    span,
    call,
  };
}

export function runsOutOfCode(last: Line, data: Line | undefined): Slip {
  // Where a macro runs into data of its own, the slip is in the macro.
  const isInMacro = data?.call !== undefined && data.call === last.call;
  const span = isInMacro ? last.span : outermost(last);
  const { file } = span;
  const lineStart = file.text.lastIndexOf('\n', span.start) + 1;
  const lineEnd = (file.text.indexOf('\n', span.end) + 1 || file.text.length + 1) - 1;
  const indent = /^\s*(?:\w+:\s*)*/
    .exec(file.text.slice(lineStart, span.end))![0]
    .replaceAll(/\S/g, ' ');
  // In some dialects the data may follow on the same line.
  const isSameLine =
    data?.span.file === file && data.span.start > span.start && data.span.start < lineEnd;
  return {
    message: data
      ? 'after this line the program runs into data'
      : 'the program runs past its last line',
    notes: data && [{ message: 'the data', span: data.span }],
    hint: "end it with '.halt', or with a jump",
    fix: insert("Add '.halt'", file, isSameLine ? span.end : lineEnd, `\n${indent}.halt`),
    span,
    call: isInMacro ? last.call : undefined,
  };
}

export function jumpsOutOfCode(
  { span, call }: Line,
  label: Reference,
  data: Line | undefined,
): Slip {
  const { name, declaration } = label;
  const place = declaration?.name.span;
  const isAlone =
    place && /^:[ \t]*(?:[#;\n]|$)/.test(place.file.text.slice(place.end, place.end + 200));
  return {
    message: `this goes to '${name}', from where the program runs ${data ? 'into data' : 'past its last line'}`,
    notes: [{ message: 'the label', span: place }],
    hint: isAlone
      ? `to stop there, write '${name}: .halt'`
      : `'.jumpto ${name}' goes to the address that a cell holds; to stop, go to a '.halt'`,
    fix: isAlone ? insert("Add '.halt'", place.file, place.end + 1, ' .halt') : undefined,
    span,
    call,
  };
}
