import { plural } from '../diagnostics/plural.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import { cellOfPc, type Target } from '../machines/target.ts';
import type { Builds, Layout } from './builds.ts';
import { statementBefore, withoutLabels } from './cursor-context.ts';
import { describeEntity } from './describe.ts';
import { DIRECTIVE_HELP } from './directives.ts';
import type { Help } from './help.ts';
import type { Occurrence } from './name-index.ts';
import type { Reading } from './reading.ts';

export interface Hover {
  readonly start: number;
  readonly end: number;
  readonly help: Help;
}

const MAX_ADDRESSES_SHOWN = 4;

export function hoverAt(
  reading: Reading,
  file: SourceFile,
  offset: number,
  builds: Builds,
): Hover | undefined {
  const nameAt =
    file.text[offset] === '.' || file.text[offset] === reading.findings.sigil ? offset + 1 : offset;
  const occurrence = reading.index.occurrenceAt(file.name, nameAt);
  if (!occurrence) return hoverOnKeyword(reading, file, nameAt);
  const { span, entity } = occurrence;
  const help = describeEntity(entity, reading);
  if (!help) return undefined;
  const { target } = reading.sizes;
  const measured =
    entity.kind === 'macro'
      ? describeSize(occurrence, target, builds.layoutIfDone)
      : describeValue(occurrence, target, builds);
  const start = span.start - Number(file.text[span.start - 1] === '.' && entity.kind === 'macro');
  return { start, end: span.end, help: { ...help, details: [...help.details, ...measured] } };
}

/** Directives and mnemonics are no names, so the index does not have them. */
function hoverOnKeyword(
  { findings, sizes }: Reading,
  file: SourceFile,
  offset: number,
): Hover | undefined {
  const rules = findings.rules.get(file);
  const end = offset + /^\w*/.exec(file.text.slice(offset, offset + 40))![0].length;
  const before = rules && statementBefore(file.text, end, rules);
  if (before === undefined) return undefined;
  const word = withoutLabels(before);
  const start = end - word.length;
  const { name, notation, operands, summary = '' } = sizes.target.definition;
  if (rules?.keywords && (notation?.mnemonics ?? [name]).includes(word.toLowerCase())) {
    const form = operands.map((operand) => (operand.omitted ? `[${operand.name}]` : operand.name));
    const sentence = summary && `${summary[0].toUpperCase()}${summary.slice(1)}.`;
    return {
      start,
      end,
      help: { signature: [word, ...form].join(' '), summary: sentence, details: [] },
    };
  }
  const help =
    word[0] === '.' && !rules?.hasOwnNamesOnly ? DIRECTIVE_HELP.get(word.slice(1)) : undefined;
  return help && { start, end, help };
}

function describeSize(
  { statement }: Occurrence,
  target: Target,
  layout: Layout | undefined,
): string[] {
  const sizes = statement.kind === 'call' ? (layout?.view.sizesOf(statement.span) ?? []) : [];
  if (sizes.length === 0) return [];
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  const instructions = largest / target.cellsPerInstruction;
  const size = Number.isInteger(instructions)
    ? plural(instructions, 'instruction')
    : plural(largest, 'cell');
  return [`This use lays down ${sizes.every((it) => it === largest) ? '' : 'up to '}${size}.`];
}

function describeValue({ entity }: Occurrence, target: Target, builds: Builds): string[] {
  const { kind, name, definition, owner } = entity;
  if (!definition || kind === 'parameter') return [];
  const earlier = owner ? undefined : builds.earlierAddresses?.get(name);
  const layout = builds.layout(earlier !== undefined);
  if (!layout) return earlier === undefined ? [] : [`Address ${earlier}, before the latest edits.`];
  const values = layout.view.valuesOf(definition.span);
  if (kind !== 'label') {
    const what = kind === 'variable' ? 'It names data cell' : 'Its value is';
    return values.map((value) => `${what} ${value}.`);
  }
  if (values.length === 0) return ['It is not in the image, since nothing uses its code.'];
  const shown = values.slice(0, MAX_ADDRESSES_SHOWN).join(', ');
  const more =
    values.length > MAX_ADDRESSES_SHOWN ? ` and ${values.length - MAX_ADDRESSES_SHOWN} more` : '';
  const word = target.addressing === 'bit' ? ` (word ${cellOfPc(target, Number(values[0]))})` : '';
  const addresses =
    values.length === 1 ? `Address ${shown}${word}` : `Addresses ${shown}${more}, one for each use`;
  return [`${addresses}${layout.isDraft ? ', without the lines that have errors' : ''}.`];
}
