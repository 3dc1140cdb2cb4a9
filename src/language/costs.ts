// A contract states its costs as formulas, such as `7*W - k`. A reader wants the numbers.
import { assemble } from '../assembler/assemble.ts';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { valueLayoutOf } from '../machines/notation.ts';
import { machines } from '../machines/registry.ts';
import type { Target } from '../machines/target.ts';
import type { Cost } from '../stdlib/contract-comment.ts';
import type { Contract } from '../stdlib/contracts.ts';

/** The costs of a macro of the library. `all` are the machine's contracts. */
export function describeLibraryCost(
  { cost, folder }: Contract,
  target: Target,
  all: readonly Contract[],
): string[] {
  const { name } = target.definition;
  if (folder === 'portable') return describePortableCost(cost, target, all);
  const isBorrowed = folder !== name && machines.some((machine) => machine.name === folder);
  const sentences = describeCost(cost, target);
  if (sentences.length === 0) return [`The library states no cost for it on ${name}.`];
  if (!isBorrowed) return sentences;
  return [...sentences, `These figures are for ${folder}, whose code ${name} borrows.`];
}

export function describeCost({ steps, size, once }: Cost, target: Target): string[] {
  const { bits } = valueLayoutOf(target);
  const machine = `${target.definition.name}${Number.isFinite(bits) ? ` at ${bits} bits` : ''}`;
  return [
    steps && `At most ${amount(steps, bits, 'step')} on ${machine}.`,
    size && `Each use adds at most ${amount(size, bits, 'instruction')}.`,
    once && `The first use adds at most ${amount(once, bits, 'instruction')} besides.`,
  ].filter((sentence) => typeof sentence === 'string');
}

/** Portable code counts uses of the core's macros, so its ceiling in steps comes from the dearest. */
function describePortableCost(
  { steps, size }: Cost,
  target: Target,
  all: readonly Contract[],
): string[] {
  const { bits } = valueLayoutOf(target);
  if (steps === undefined) return describeCost({ size }, target);
  const uses = evaluate(steps, bits);
  const core = all.filter(({ subject }) => subject === 'core');
  const dearest = Math.max(...core.map(({ cost }) => evaluate(cost.steps ?? '0', bits) ?? NaN));
  const made = `It takes at most ${amount(steps, bits, 'use')} of the core's macros`;
  if (uses === undefined || !(dearest > 0)) return [`${made}.`];
  return [
    ...describeCost({ steps: String(uses * dearest) }, target),
    `${made}. That ceiling counts each as the dearest, so it is loose.`,
  ];
}

function amount(formula: string, bits: number, unit: string): string {
  const count = evaluate(formula, bits);
  return `${count?.toLocaleString('en') ?? formula} ${unit}${count === 1 ? '' : 's'}`;
}

/** Formulas are in the assembler's own arithmetic. With unbounded words, `W` has no value. */
function evaluate(formula: string, bits: number): number | undefined {
  if (/^\d{1,15}$/.test(formula)) return Number(formula);
  if (!Number.isFinite(bits)) return undefined;
  try {
    const constants = { W: bits, k: Math.floor(Math.log2(bits)) };
    const value = assemble(`.equ cost (${formula})`, { constants }).constants.get('cost');
    return value === undefined ? undefined : Number(value);
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return undefined;
    throw thrown;
  }
}
