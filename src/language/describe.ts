// The help for a name: a macro's contract, a constant's value, the comment above a label.
import type { Macro } from '../assembler/parse/syntax.ts';
import { lineSpan, positionOf, textOf, type Span } from '../diagnostics/source.ts';
import type { MachineDefinition } from '../machines/definition.ts';
import {
  commentAbove,
  readContractComment,
  type ContractComment,
} from '../stdlib/contract-comment.ts';
import { contractsOf, type Contract } from '../stdlib/contracts.ts';
import { CONSTANT_HELP, FUNCTION_HELP } from './built-in-names.ts';
import { describeCost, describeLibraryCost } from './costs.ts';
import { DIRECTIVE_HELP } from './directives.ts';
import type { Help } from './help.ts';
import type { Entity } from './name-index.ts';
import type { Reading } from './reading.ts';

const COMMENT_MARK = /^(?:#+|;+|\/\/+)/;
const MAX_SUMMARY = 600;
const MAX_SIGNATURE = 100;

const contractsByMachine = new WeakMap<MachineDefinition, Contract[]>();

export function libraryContracts({ sizes }: Reading): Contract[] {
  const { definition } = sizes.target;
  let contracts = contractsByMachine.get(definition);
  if (!contracts) contractsByMachine.set(definition, (contracts = contractsOf(definition)));
  return contracts;
}

export function describeEntity(
  { kind, name, definition, owner }: Entity,
  reading: Reading,
): Help | undefined {
  if (!definition) {
    if (kind === 'function') return FUNCTION_HELP.get(name);
    return kind === 'macro' ? describeCommand(name, reading) : describeOutsideName(name, reading);
  }
  const { span, statement } = definition;
  if (kind === 'macro' && statement.kind === 'macro') return describeOwnMacro(statement, reading);
  const macro = owner?.statement.kind === 'macro' ? `.${owner.statement.name.name}` : undefined;
  if (kind === 'parameter') {
    const summary = macro ? `A parameter of ${macro}.` : 'The counter of .rep, from 0.';
    return { signature: name, summary, details: [] };
  }
  const details = owner ? [`It is local to ${macro ?? 'its block'}.`] : [];
  return { signature: lineOf(span), summary: commentOn(span).effect, details };
}

/** A directive, or a macro of the library. */
export function describeCommand(name: string, reading: Reading): Help | undefined {
  const contracts = libraryContracts(reading);
  const contract = contracts.find((it) => it.kind === 'macro' && it.name === name);
  if (DIRECTIVE_HELP.has(name) || !contract) return DIRECTIVE_HELP.get(name);
  return {
    signature: [`.${name}`, ...contract.parameters].join(' '),
    summary: contract.effect,
    details: [
      ...describeFields(contract),
      ...describeLibraryCost(contract, reading.sizes.target, contracts),
    ],
  };
}

/** A predefined constant, one of the machine's names, or a cell of the library. */
export function describeOutsideName(name: string, reading: Reading): Help | undefined {
  const { sizes, findings } = reading;
  const { symbols, definition } = sizes.target;
  if (Object.hasOwn(symbols, name)) {
    const signature = `${findings.sigil}${name} = ${symbols[name]}`;
    return { signature, summary: `A name that ${definition.name} predefines.`, details: [] };
  }
  if (findings.hasOwnNamesOnly) return undefined;
  const constant = CONSTANT_HELP.get(name);
  const value = sizes.constants().get(name);
  if (constant)
    return { ...constant, signature: value === undefined ? name : `${name} = ${value}` };
  const cell = libraryContracts(reading).find((it) => it.kind === 'cell' && it.name === name);
  return cell && { signature: name, summary: cell.effect, details: ['A cell of the library.'] };
}

/** Any comment above a program's macro describes it, though only `##` lines are checked. */
function describeOwnMacro({ name, parameters, span }: Macro, { sizes }: Reading): Help {
  const contract = commentOn(span);
  return {
    signature: [`.${name.name}`, ...parameters.map((it) => it.name)].join(' '),
    summary: contract.effect,
    details: [...describeFields(contract), ...describeCost(contract.cost, sizes.target)],
  };
}

function describeFields({
  reads,
  pointers,
  strings,
  changes,
  calls,
  goesTo,
}: ContractComment): string[] {
  return [
    reads && `Reads ${reads}.`,
    pointers && `${pointers} must hold an address.`,
    strings && `${strings} must hold the address of a string, or be text in quotes.`,
    changes && `Changes ${changes}.`,
    calls && `Calls ${calls}.`,
    goesTo &&
      (goesTo === 'nowhere' ? 'Does not go on.' : `Goes to ${goesTo.replace(', ', ' or ')}.`),
  ].filter((sentence): sentence is string => Boolean(sentence));
}

function commentOn({ file, start }: Span): ContractComment {
  const contract = readContractComment(commentAbove(file, start, COMMENT_MARK));
  return { ...contract, effect: shorten(contract.effect.trim(), MAX_SUMMARY) };
}

/** The line of a definition, with its own comment. Of a very long one, the part from the name on. */
function lineOf(span: Span): string {
  const line = lineSpan(span.file, positionOf(span).line) ?? span;
  const start = line.end - line.start > MAX_SIGNATURE ? span.start : line.start;
  const text = textOf({ ...line, start, end: Math.min(line.end, start + 2 * MAX_SIGNATURE) });
  return shorten(text.replaceAll(/\s+/g, ' ').trim(), MAX_SIGNATURE);
}

function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
}
