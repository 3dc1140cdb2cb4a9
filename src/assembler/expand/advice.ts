// What to tell a user whose name or macro is not defined.
import { setting } from '../../diagnostics/settings.ts';
import type { SourceFile } from '../../diagnostics/source.ts';
import { machines } from '../../machines/registry.ts';
import { DIRECTIVES, type Findings } from '../parse/parser.ts';
import { anyOf } from '../parse/recognise.ts';
import type { Macro } from '../parse/syntax.ts';
import { insert, type Advice, type Remedy } from '../remedies.ts';
import type { Report } from '../report.ts';
import type { TargetSizes } from '../target-sizes.ts';
import { isPortableMacro, type Library } from './library.ts';

export interface AdviceContext {
  readonly sizes: TargetSizes;
  readonly library: Library;
  readonly report: Report;
  readonly findings: Findings;
  readonly otherSources: readonly SourceFile[];
}

export function adviceForName(
  name: string,
  own: Iterable<string>,
  context: AdviceContext,
): Advice | undefined {
  const { report, library, sizes, findings } = context;
  const word = anyOf([name]);
  const elsewhere = adviceToJoin(`(?<!\\w)${word}:|\\.(?:equ|unit|var)[ \\t]+${word}\\b`, context);
  if (elsewhere) return elsewhere;
  const symbols = Object.keys(sizes.target.symbols);
  if (findings.hasOwnNamesOnly) return report.suggest(name, [own, symbols], findings.sigil);

  if (/^(x[\da-f]+|b[01]+)$/i.test(name))
    return { hint: `if this is a number, put it in brackets: (0${name})` };
  const meant = machines.find((machine) => machine.name === name.toLowerCase())?.name;
  const current = sizes.target.definition.name;
  if (meant && meant !== current) {
    const choice = `give ${setting('machine', meant)} or write '.machine ${meant}'`;
    return { hint: `this is being assembled for ${current}; if it is for ${meant}, ${choice}` };
  }
  return report.suggest(name, [own, symbols, library.publicNames('names')]);
}

export function adviceForMacro(
  name: string,
  own: Iterable<string>,
  context: AdviceContext,
): Advice | undefined {
  const { library, report, sizes, findings } = context;
  const elsewhere = adviceToJoin(`\\.def[ \\t]+${anyOf([name])}\\b`, context);
  if (elsewhere) return elsewhere;
  const machine = sizes.target.definition.name;
  const lacksLibrary = sizes.notation.library
    ? undefined
    : { hint: `${machine} has no standard library` };
  if (isPortableMacro(name))
    return (
      lacksLibrary ?? {
        hint: `the standard library has it on other machines, but not on ${machine}`,
      }
    );

  const closest = report.suggest(name, [own, library.publicNames('macros'), DIRECTIVES], '.');
  if (closest || findings.replacedLibrary === undefined) return closest ?? lacksLibrary;
  return {
    hint: `${findings.replacedLibrary} was not found, so the standard library stands in; give its folder with ${setting('includePaths')}`,
  };
}

/** `definition` is the pattern of a text that would define the name. */
function adviceToJoin(definition: string, { otherSources }: AdviceContext): Advice | undefined {
  const pattern = new RegExp(definition);
  const definer = otherSources.find(({ text }) => pattern.test(text));
  if (!definer) return undefined;
  return {
    hint: `${definer.name} defines it, but each file is assembled on its own; ${setting('join')} assembles them as one`,
  };
}

/** A macro may use a label from outside only if its first line lists it. */
export function listAfterColon({ name: macro, outerNames, span }: Macro, name: string): Remedy {
  const hasColon = outerNames.length > 0 || span.file.text[span.end - 1] === ':';
  const title = `List '${name}' in the definition of '${macro.name}'`;
  return {
    hint: `list it after the colon: .def ${macro.name} ... : ${name}`,
    fix: insert(title, span.file, span.end, hasColon ? ` ${name}` : ` : ${name}`),
  };
}
