// Colouring only. The toolchain's own parsers, in the worker, decide what is right.
import { StreamLanguage, type StringStream } from '@codemirror/language';
import { tags } from '@lezer/highlight';
import { DIRECTIVE_HELP } from '../../../src/language/directives.ts';

const words = (list: string): Set<string> => new Set(list.split(' '));

const C_TYPES = words(
  'int char void long short unsigned signed float double _Bool bool struct union enum typedef ' +
    'const volatile static extern inline register _Alignas _Noreturn',
);
const C_KEYWORDS = words(
  'if else while do for switch case default break continue return goto sizeof typeof _Generic ' +
    '_Alignof _Static_assert __in __out',
);

const NAME = /^[A-Za-z_@][\w@]*(\?\?)?/;
const NUMBER = /^(0x[\da-f]+|0b[01]+|\d+)/i;
const C_NUMBER = /^\.?\d([ep][-+]|[\w.])*/i;
const STRING = /^"(\\.|[^"\\])*"?/;
const CHARACTER = /^'(\\.[\da-f]*|[^\\])'/i;

export const CODE_CLASSES = [
  { tag: tags.comment, class: 'code-comment' },
  { tag: [tags.keyword, tags.typeName], class: 'code-keyword' },
  { tag: [tags.macroName, tags.function(tags.variableName)], class: 'code-macro' },
  { tag: tags.labelName, class: 'code-label' },
  { tag: [tags.number, tags.attributeName], class: 'code-number' },
  { tag: tags.string, class: 'code-string' },
  { tag: tags.operator, class: 'code-operator' },
];

const tokenTable = {
  label: tags.labelName,
  macro: tags.macroName,
  bit: tags.attributeName,
  call: tags.function(tags.variableName),
};

/** One set of colours for all the dialects. */
export function assemblyLanguage(mnemonics: readonly string[]): StreamLanguage<unknown> {
  /** There `;` starts a comment. Elsewhere it ends a statement. */
  const isTextbookLine = (start: string): boolean =>
    start.trim() === '' ||
    start.split(/\W+/).some((word) => mnemonics.includes(word.toLowerCase()));

  function token(stream: StringStream): string | null {
    if (stream.eatSpace()) return null;
    const followsValue = /[\w?)]/.test(stream.string.charAt(stream.pos - 1));
    if (stream.match(/^(#|\/\/).*/)) return 'comment';
    if (stream.peek() === ';' && isTextbookLine(stream.string.slice(0, stream.pos))) {
      stream.skipToEnd();
      return 'comment';
    }
    if (followsValue && stream.match(/^['’]\w*/)) return 'bit';
    if (stream.match(STRING) || stream.match(CHARACTER)) return 'string';
    if (stream.match(/^\.[A-Za-z_][\w?]*(?![\w:])/)) {
      return DIRECTIVE_HELP.has(stream.current().slice(1)) ? 'keyword' : 'macro';
    }
    if (stream.match(NAME)) {
      if (stream.eat(':')) return 'label';
      return mnemonics.includes(stream.current().toLowerCase()) ? 'keyword' : null;
    }
    if (stream.match(/^-?\d*\?/)) return 'bit';
    if (stream.match(NUMBER) || stream.match(/^-\d+/)) return 'number';
    stream.next();
    return 'operator';
  }
  return StreamLanguage.define({
    token,
    tokenTable,
    languageData: { commentTokens: { line: '#' } },
  });
}

interface CState {
  inComment: boolean;
  depth: number;
}

export const cLanguage = StreamLanguage.define<CState>({
  startState: () => ({ inComment: false, depth: 0 }),
  token(stream, state) {
    if (state.inComment || stream.match('/*')) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return 'comment';
    }
    if (stream.eatSpace()) return null;
    if (stream.match(/^\/\/.*/)) return 'comment';
    if (stream.match(/^#\s*\w+/)) return 'macro';
    if (stream.match(STRING) || stream.match(CHARACTER) || stream.match(/^<\w+\.h>/)) {
      return 'string';
    }
    if (stream.match(C_NUMBER)) return 'number';
    if (stream.match(NAME)) {
      if (C_KEYWORDS.has(stream.current())) return 'keyword';
      if (C_TYPES.has(stream.current())) return 'typeName';
      return stream.match(/^\s*\(/, false) ? 'call' : null;
    }
    const mark = stream.next();
    state.depth = Math.max(0, state.depth + Number(mark === '{') - Number(mark === '}'));
    return 'operator';
  },
  indent: ({ depth }, line, { unit }) => Math.max(0, depth - Number(line.startsWith('}'))) * unit,
  tokenTable,
  languageData: {
    commentTokens: { line: '//', block: { open: '/*', close: '*/' } },
    indentOnInput: /^\s*\}$/,
  },
});
