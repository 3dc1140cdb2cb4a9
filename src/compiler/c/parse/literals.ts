import { MAX_NUMBER_LENGTH } from '../../limits.ts';
import type { Dialect, Token } from '../preprocess/lexer.ts';
import { quote, type Reporter } from '../../reporter.ts';
import type { Expression } from './syntax.ts';

const INTEGER = /^(0x[\da-f]+|0b[01]+|\d+)(u?l{0,2}|l{1,2}u)$/i;
const ESCAPE_OR_TEXT =
  /\\([0-7]{1,3}|x[\da-fA-F]{1,2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[^])|[^\\]+/gu;
const UTF8 = new TextEncoder();
const ESCAPES: Readonly<Record<string, number | undefined>> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
  '"': 34,
  "'": 39,
  '?': 63,
  '\\': 92,
};

export function numberOf(token: Token, dialect: Dialect, reporter: Reporter): Expression {
  const refuse = (message: string): Expression => {
    reporter.error(token, message);
    return { kind: 'number', span: token, value: 1n, spelling: 'decimal' };
  };
  if (token.text.length > MAX_NUMBER_LENGTH) {
    return refuse(`this number passes the limit of ${MAX_NUMBER_LENGTH} digits`);
  }
  const match = INTEGER.exec(token.text);
  if (!match) {
    const isReal = /\.|^\d+(e\d*|f)$/i.test(token.text);
    return refuse(
      isReal ? 'floating point is not supported' : `${quote(token.text)} is not a number`,
    );
  }
  const isOctal = dialect === 'c' && /^0\d/.test(match[1]);
  if (isOctal && /[89]/.test(match[1])) {
    return refuse(`${quote(token.text)} starts with 0, which makes it octal, and has an 8 or a 9`);
  }
  const digits = isOctal ? `0o${match[1]}` : match[1];
  const spelling = /u/i.test(match[2]) ? 'unsigned' : /^\d+$/.test(digits) ? 'decimal' : 'bits';
  return { kind: 'number', span: token, value: BigInt(digits), spelling };
}

export function characterOf(token: Token, reporter: Reporter): Expression {
  const bytes = bytesOf(token, reporter);
  if (bytes.length !== 1) {
    reporter.error(token, `a character literal holds one byte, not ${bytes.length}`, {
      hint: 'a string goes in double quotes',
    });
  }
  return { kind: 'number', span: token, value: BigInt(bytes[0] ?? 0), spelling: 'decimal' };
}

/** The UTF-8 of a string or character literal, added to `bytes`. */
export function bytesOf(token: Token, reporter: Reporter, bytes: number[] = []): number[] {
  for (const [text, escape] of token.text.slice(1, -1).matchAll(ESCAPE_OR_TEXT)) {
    if (escape === undefined || /^u./i.test(escape)) {
      const characters = escape ? String.fromCodePoint(parseInt(escape.slice(1), 16)) : text;
      for (const byte of UTF8.encode(characters)) bytes.push(byte);
      continue;
    }
    const byte =
      ESCAPES[escape] ?? (escape[0] === 'x' ? parseInt(escape.slice(1), 16) : parseInt(escape, 8));
    if (Number.isNaN(byte)) {
      reporter.error(token, `unknown escape ${quote(text)}`, {
        hint: "a backslash is written '\\\\'",
      });
    }
    bytes.push(byte & 255);
  }
  return bytes;
}
