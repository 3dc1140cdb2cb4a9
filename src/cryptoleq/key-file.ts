import { decodeText, plainCharacter } from '../diagnostics/decode.ts';
import { DiagnosticError, fail } from '../diagnostics/diagnostic.ts';
import { setting } from '../diagnostics/settings.ts';
import { PrivateKey, PublicKey } from './keys.ts';

const VERSION = 1;
const [PUBLIC, PRIVATE] = ['oisc cryptoleq public key', 'oisc cryptoleq private key'];

/** JSON, with the numbers as decimal strings. */
export function writeKey(key: PublicKey): string {
  const fields =
    key instanceof PrivateKey
      ? { format: PRIVATE, version: VERSION, P: `${key.p}`, Q: `${key.q}`, k: `${key.k}` }
      : { format: PUBLIC, version: VERSION, N: `${key.modulus}`, g: `${key.generator}` };
  return `${JSON.stringify(fields, null, 2)}\n`;
}

/** The result is a `PrivateKey` if the file holds one. */
export function readKey(content: Uint8Array | string, name = 'the file'): PublicKey {
  const fields = parseObject(decodeText(content, name).text);
  if (fields.format !== PUBLIC && fields.format !== PRIVATE) {
    fail(`${name} is not a Cryptoleq key`, {
      hint: `${setting('cryptoleq.generateKey')} makes one`,
    });
  }
  if (fields.version !== VERSION) {
    fail(`${name} is not a key of version ${VERSION}`, { hint: 'it may need a newer oisc' });
  }
  const number = (field: string): bigint => {
    const text = fields[field];
    if (typeof text === 'string' && /^\d{1,10000}$/.test(text)) return BigInt(text);
    return fail(`${field} must be a whole number, in quotes`);
  };
  try {
    return fields.format === PUBLIC
      ? new PublicKey(number('N'), number('g'))
      : new PrivateKey(number('P'), number('Q'), number('k'));
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    return fail(`the key ${name} is damaged: ${error.message}`);
  }
}

function parseObject(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text.replaceAll(/\P{ASCII}/gu, plainCharacter))) as Record<
      string,
      unknown
    >;
  } catch {
    return {};
  }
}
