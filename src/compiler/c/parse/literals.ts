import { MAX_NUMBER_LENGTH } from '../../limits.ts';
import { quote, type Reporter } from '../../reporter.ts';
import type { Dialect, Token } from '../preprocess/lexer.ts';
import { nearestFloat } from '../representation.ts';
import type { Expression } from './syntax.ts';

const INTEGER = /^(0x[\da-f]+|0b[01]+|\d+)(u?l{0,2}|l{1,2}u)$/i;
const DECIMAL_REAL = /^(?=\.?\d)(?=.*[.e])(\d*)\.?(\d*)(?:e([-+]?\d+))?([fl]?)$/i;
const HEX_REAL = /^0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)p([-+]?\d+)([fl]?)$/i;
/** No digits can bring a number with a larger exponent back into range. */
const MAX_EXPONENT = 10 * MAX_NUMBER_LENGTH;

const ESCAPE_OR_TEXT =
  /\\([0-7]{1,3}|x[\da-fA-F]+|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[^])|[^\\]+/gu;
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
    return integerAt(token, 1);
  };
  if (token.text.length > MAX_NUMBER_LENGTH) {
    return refuse(`this number passes the limit of ${MAX_NUMBER_LENGTH} digits`);
  }
  const match = INTEGER.exec(token.text);
  if (!match) {
    const isImaginary = /^[\d.]+(e[-+]?\d+)?[fl]?[ij]$/i.test(token.text);
    if (isImaginary) return refuse('complex numbers are not supported');
    return realOf(token, reporter) ?? refuse(`${quote(token.text)} is not a number`);
  }
  const isOctal = dialect === 'c' && /^0\d/.test(match[1]);
  if (isOctal && /[89]/.test(match[1])) {
    return refuse(`${quote(token.text)} starts with 0, which makes it octal, and has an 8 or a 9`);
  }
  const digits = isOctal ? `0o${match[1]}` : match[1];
  const spelling = /u/i.test(match[2]) ? 'unsigned' : /^\d+$/.test(digits) ? 'decimal' : 'bits';
  const longs = match[2].replace(/u/i, '').length;
  return { kind: 'number', span: token, value: BigInt(digits), spelling, longs };
}

function integerAt(span: Token, value: number): Expression {
  return { kind: 'number', span, value: BigInt(value), spelling: 'decimal', longs: 0 };
}

function realOf(token: Token, reporter: Reporter): Expression | undefined {
  const hex = HEX_REAL.exec(token.text);
  const match = hex ?? DECIMAL_REAL.exec(token.text);
  if (!match) return undefined;
  const [, whole, fraction, written = '0', suffix] = match;
  const digits = BigInt(`${hex ? '0x' : ''}${whole}${fraction}`);
  const exponent =
    Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, Number(written))) -
    fraction.length * (hex ? 4 : 1);
  const scale = (hex ? 2n : 10n) ** BigInt(Math.abs(exponent));
  const type = !suffix ? 'double' : /f/i.test(suffix) ? 'float' : 'long double';
  const format = type === 'float' ? 32 : 64;
  const value =
    exponent < 0 ? nearestFloat(digits, scale, format) : nearestFloat(digits * scale, 1n, format);
  if (value === Infinity || (value === 0 && digits > 0n))
    reporter.warn(
      token,
      `this number does not fit a '${type}', and becomes ${value ? 'infinity' : 0}`,
    );
  return { kind: 'real', span: token, value, type };
}

export function characterOf(token: Token, reporter: Reporter): Expression {
  const bytes = bytesOf(token, reporter);
  if (bytes.length !== 1) {
    reporter.error(token, `a character literal holds one byte, not ${bytes.length}`, {
      hint: 'a string goes in double quotes',
    });
  }
  return integerAt(token, bytes[0] ?? 0);
}

/** `L`, `u` or `U` before a literal makes each of its characters one word. */
export function isWideLiteral({ text }: Token): boolean {
  return /^[LuU]['"]/.test(text);
}

/** The UTF-8 of a string or character literal, or the code points of a wide one, added to `bytes`. */
export function bytesOf(
  token: Token,
  reporter: Reporter,
  bytes: number[] = [],
  isWide = isWideLiteral(token),
): number[] {
  const addText = (text: string): void => {
    if (isWide) for (const character of text) bytes.push(character.codePointAt(0) ?? 0);
    else for (const byte of UTF8.encode(text)) bytes.push(byte);
  };
  const content = token.text.slice(token.text.search(/['"]/) + 1, -1);
  for (const [text, escape] of content.matchAll(ESCAPE_OR_TEXT)) {
    if (escape === undefined) addText(text);
    else if (/^u./i.test(escape)) addText(String.fromCodePoint(parseInt(escape.slice(1), 16)));
    else if (/^x./.test(escape)) {
      // A byte takes two digits, and any that follow are text.
      const end = isWide ? 9 : 3;
      bytes.push(parseInt(escape.slice(1, end), 16));
      addText(escape.slice(end));
    } else {
      const code = ESCAPES[escape] ?? parseInt(escape, 8);
      if (Number.isNaN(code)) {
        reporter.error(token, `unknown escape ${quote(text)}`, {
          hint: "a backslash is written '\\\\'",
        });
      }
      bytes.push(code & (isWide ? 511 : 255));
    }
  }
  return bytes;
}
