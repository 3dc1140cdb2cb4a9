// Assembly languages for these machines that we do not read. A source in one gives an error on
// nearly every line, and none of them says why, so one message that names the language takes their
// place. Only a source that has failed to assemble is looked at.
import { DiagnosticError, UsageError, type Diagnostic } from '../../diagnostics/diagnostic.ts';
import { setting } from '../../diagnostics/settings.ts';
import type { SourceFile } from '../../diagnostics/source.ts';

interface ForeignLanguage {
  readonly name: string;
  /** Matches a line that only this language has. Its first group is the telltale part. */
  readonly signs: readonly RegExp[];
  readonly extension?: string;
  readonly hint: string;
}

const LANGUAGES: readonly ForeignLanguage[] = [
  {
    name: "the language of sblasm, Lawrence Woodman's Subleq assembler",
    signs: [
      /^[ \t]*(?:[\w:]+:[ \t]*)?(sble)[ \t]+[^\s;]/dm,
      // Its library's files, included beside one of its comments.
      /^[ \t]*;.*\n(?:[ \t]*\n)*[ \t]*(\.include[ \t]+"[^"\n]*\.inc\.asq")/dm,
      /^[ \t]*(?:\w+:[ \t]+)?([a-z]\w*::\w+)[ \t\n]/dm,
    ],
    hint: `assemble it with sblasm, and run the image here with ${setting('machine', 'subleq')} and ${setting('options.input', 'store')}`,
  },
  {
    name: 'the language of ceal, the Cryptoleq assembler',
    signs: [/^[ \t]*(\.pragma)[ \t]+\w+[ \t]*=/dm],
    extension: '.sca',
    hint: 'assemble it with ceal, and run the .sce image that it writes here',
  },
  {
    name: "the language of BatchDrake's RSSB assembler",
    signs: [
      /^[ \t]*(\.option[ \t]+dumb)\b/dm,
      /^[ \t]*(?:\w+:[ \t]*)?rssb[ \t]+(\$(?:ac?|ip|pc|0|zero|in|input|out|output))\b/dim,
    ],
    hint: "its machine differs from ours in details too; to port it, drop '.option', and write acc, ip, zero, in, out and $ for $a, $ip, $0, $in, $out and %",
  },
];

/** What to throw in place of an error from assembling these sources. */
export function namingForeignLanguage(thrown: unknown, sources: readonly SourceFile[]): unknown {
  const isInSource = thrown instanceof DiagnosticError && !(thrown instanceof UsageError);
  const foreign = isInSource && findForeignLanguage(sources);
  return foreign ? new DiagnosticError([foreign]) : thrown;
}

function findForeignLanguage(sources: readonly SourceFile[]): Diagnostic | undefined {
  for (const file of sources) {
    for (const { name, signs, extension, hint } of LANGUAGES) {
      const hasExtension = extension !== undefined && file.name.toLowerCase().endsWith(extension);
      const place = findSign(file.text, signs) ?? (hasExtension ? [0, 0] : undefined);
      if (!place) continue;
      const span = { file, start: place[0], end: place[1] };
      return {
        severity: 'error',
        message: `this is ${name}, which oisc does not read`,
        span,
        hint,
      };
    }
  }
  return undefined;
}

/** A program of ours may have a label or a macro of the same name. */
function findSign(text: string, signs: readonly RegExp[]): [number, number] | undefined {
  for (const sign of signs) {
    const found = sign.exec(text);
    if (!found) continue;
    const word = /\w+/.exec(found[1])?.[0];
    const isOwn =
      /^\.?\w+$/.test(found[1]) && new RegExp(`\\b${word}:|\\.def[ \\t]+${word}\\b`).test(text);
    if (!isOwn) return found.indices?.[1];
  }
  return undefined;
}
