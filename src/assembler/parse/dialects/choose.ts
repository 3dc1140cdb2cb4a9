// Which rules read a file. The caller's choice comes first, then what the text shows, and then the
// machine's own dialect. A file that is sound in the machine's dialect is always read in it.
import { UsageError } from '../../../diagnostics/diagnostic.ts';
import { setting } from '../../../diagnostics/settings.ts';
import type { MachineDefinition } from '../../../machines/definition.ts';
import type { Dialect } from '../../../machines/notation.ts';
import { machines } from '../../../machines/registry.ts';
import { usesMnemonicsOf } from '../recognise.ts';
import { bitbitjumpRules } from './bitbitjump.ts';
import { copyJumpRules } from './copy-jump.ts';
import { counterRules } from './counter.ts';
import type { DialectContext, LineRules } from './dialect.ts';
import { plainRules } from './plain.ts';
import { sic1Rules } from './sic1.ts';
import { subleqRules } from './subleq.ts';
import { isTextbook, textbookRules } from './textbook.ts';

const RULES: Readonly<Record<Dialect, (context: DialectContext) => LineRules>> = {
  bitbitjump: (context) => bitbitjumpRules(context, 'classic'),
  toga: (context) => bitbitjumpRules(context, 'toga'),
  subleq: (context) => subleqRules(context, lookAt(context.wholeCode).hasSlashComments),
  'copy-jump': copyJumpRules,
  counter: counterRules,
  sic1: sic1Rules,
  plain: (context) => (isTextbook(context) ? textbookRules(context) : plainRules(context)),
  textbook: textbookRules,
};

/** These spell one machine's operands, and on another would assemble to nonsense. */
const FOR_ONE_MACHINE: readonly Dialect[] = ['copy-jump', 'counter', 'sic1'];

export function checkDialect(dialect: Dialect | undefined, machine: MachineDefinition): void {
  if (!dialect || !FOR_ONE_MACHINE.includes(dialect)) return;
  if (machine.notation?.dialect === dialect) return;
  const owner = machines.find(({ notation }) => notation?.dialect === dialect);
  throw new UsageError(
    `the dialect ${dialect} cannot describe a program for ${machine.name}`,
    owner && `use ${setting('machine', owner.name)}`,
  );
}

/** The rules for one file of a program. `chosen` is the dialect that the caller asked for. */
export function chooseRules(
  context: DialectContext,
  portable: boolean,
  chosen?: Dialect,
): LineRules {
  if (chosen) return RULES[chosen](context);
  const { sizes, wholeCode } = context;
  const { dialect = 'bitbitjump' } = sizes.notation;
  // SIC-1's own language has a mnemonic too, and is not the textbook notation.
  if (dialect === 'sic1' && (!portable || usesMnemonicsOf(wholeCode, sizes.target.definition)))
    return sic1Rules(context);
  if (isTextbook(context)) return textbookRules(context);
  if (portable) return bitbitjumpRules(context, 'portable');
  if (dialect !== 'subleq') return RULES[dialect](context);
  const { isPlain, hasSlashComments } = lookAt(wholeCode);
  return isPlain ? plainRules(context) : subleqRules(context, hasSlashComments);
}

/** What could hide a comma or a slash: comments, characters, strings, and the names of files. */
const OPAQUE = /#.*|\/\/.*|'(?:\\.|.)'|"(?:\\.|[^"\\]){0,4096}"|\.include[ \t]+[^\s;]+/g;
const COMMAND_LINE = /^\s*(?:[\w@]+:\s*)*\.[A-Za-z_]\w*(?![\w@:])/;

/** Looks for commas between operands, and `//` comments. Mazonka's Subleq has neither. */
function lookAt(code: string): { isPlain: boolean; hasSlashComments: boolean } {
  let hasSlashComments = false;
  if (!code.includes(',') && !code.includes('//')) return { isPlain: false, hasSlashComments };
  const bare = code.replaceAll(OPAQUE, (hidden) => {
    hasSlashComments ||= hidden.startsWith('//');
    return '#/.'.includes(hidden[0]) ? '' : '0';
  });
  const lines = bare
    .split('\n')
    .map((line) => line.split(';', 1)[0])
    .filter((line) => !COMMAND_LINE.test(line))
    .map((line) =>
      line
        .replaceAll(/(?<![\w@])[\w@]+:/g, '')
        .replace(/[([].*/, '0')
        .trim(),
    );

  // In the plain dialect `;` starts a comment. One stray comma must not turn code into comments.
  const withSeveralItems = lines.filter((line) => /[\s,]/.test(line));
  const withCommas = withSeveralItems.filter((line) => line.includes(',')).length;
  if (withCommas > 0 && 2 * withCommas >= withSeveralItems.length)
    return { isPlain: true, hasSlashComments };

  const separatesStatements = bare.split('\n').some((line) => line.trimStart().indexOf(';') > 0);
  const marksData = lines.some((line) => line.startsWith('.'));
  const hasNegativeOperand = lines.some((line) => /[\w?)][ \t]+-\d/.test(line));
  const isHis = separatesStatements || (marksData && !hasNegativeOperand);
  return { isPlain: hasSlashComments && !isHis, hasSlashComments };
}
