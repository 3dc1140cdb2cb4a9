// A hint often names a setting, and each host has its own name for it: the API's `wordSize` is `-w`
// on the command line, and a menu in the playground. So the core writes the API's name, in
// backticks, and any other host respells it before showing it:
//
//   give its word size with `wordSize`    ->    give its word size with '-w'
//   use `format: 'raw'`                   ->    use '--from raw'
import type { Diagnostic, Remark } from './diagnostic.ts';

/**
 * A setting or an export, for a hint. `name` is the API's, with a dot for a member, as in
 * `limits.imageCells` or `options.input`.
 */
export function setting(name: string, value?: string | number | boolean): string {
  if (value === undefined) return `\`${name}\``;
  return `\`${name}: ${typeof value === 'string' ? `'${value}'` : value}\``;
}

/** A host's own words for a setting, or undefined to keep the API's. */
export type SettingSpeller = (name: string, value: string | undefined) => string | undefined;

/** A user's text is quoted where a message repeats it, so a backtick of theirs follows no blank. */
const SETTING = /(?<=^|[ (])`([A-Za-z][\w.-]*)(?:: '?([^`']*)'?)?`/g;

export function respell(text: string, speller: SettingSpeller): string {
  return text.replaceAll(
    SETTING,
    (whole, name: string, value: string | undefined) => speller(name, value) ?? whole,
  );
}

export function respellDiagnostic<Kind extends Diagnostic | Remark>(
  diagnostic: Kind,
  speller: SettingSpeller,
): Kind {
  const { message, hint } = diagnostic;
  return {
    ...diagnostic,
    message: respell(message, speller),
    hint: hint && respell(hint, speller),
  };
}
