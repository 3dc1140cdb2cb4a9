// GNU C's attributes and alternative keywords are dealt with before parsing, since they may stand
// almost anywhere and none that is accepted changes what a program does here.
import { quote, type Reporter } from '../../reporter.ts';
import type { Token } from '../preprocess/lexer.ts';

const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ...['inline', 'restrict', 'const', 'volatile', 'signed'].flatMap((word) => [
    [`__${word}`, word] as const,
    [`__${word}__`, word] as const,
  ]),
  ['__alignof', '_Alignof'],
  ['__alignof__', '_Alignof'],
  ['__typeof', '__typeof__'],
  ['__thread', '_Thread_local'],
  ['__FUNCTION__', '__func__'],
  ['__PRETTY_FUNCTION__', '__func__'],
]);

/** They guide the optimiser, the warnings or the linker. Nothing is padded, so `packed` is among them. */
const HARMLESS_ATTRIBUTES = new Set(
  `access aligned alloc_align alloc_size always_inline artificial cdecl cold const deprecated
  designated_init externally_visible fallthrough fastcall flatten format format_arg gnu_inline hot
  leaf malloc may_alias maybe_unused no_instrument_function no_sanitize noclone nodiscard noinline
  noipa nonnull nonstring noreturn Noreturn nothrow optimize packed pure reproducible returns_nonnull
  section sentinel stdcall target unsequenced unused used visibility warn_unused_result weak`.split(
    /\s+/,
  ),
);

/** The tokens without attributes, and with each keyword in its plain spelling. */
export function withoutExtensions(tokens: readonly Token[], reporter: Reporter): Token[] {
  const plain: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const { text } = token;
    if (text === '[' && tokens[at + 1].text === '[') at = skipAttributes(tokens, at, reporter);
    else if (token.kind !== 'name' || !text.startsWith('__')) plain.push(token);
    else if (/^__attribute(__)?$/.test(text) && tokens[at + 1].text === '(')
      at = skipAttributes(tokens, at + 1, reporter);
    else if (text !== '__extension__')
      plain.push(SPELLINGS.has(text) ? { ...token, text: SPELLINGS.get(text)! } : token);
  }
  return plain;
}

/** Checks the list in double brackets that opens at `start`, and returns where it closes. */
function skipAttributes(tokens: readonly Token[], start: number, reporter: Reporter): number {
  for (let at = start, depth = 0; ; at++) {
    const token = tokens[at];
    const { kind, text } = token;
    if (kind === 'end') reporter.fatal(tokens[start], 'this list of attributes is never closed');
    if (text === '(' || text === '[') depth++;
    else if ((text === ')' || text === ']') && --depth === 0) return at;
    const isNamespace = tokens[at + 1].text === ':';
    if (kind !== 'name' || depth !== 2 || isNamespace) continue;
    if (!HARMLESS_ATTRIBUTES.has(text.replace(/^_+|_+$/g, '')))
      reporter.error(token, `the attribute ${quote(text)} is not supported`);
  }
}
