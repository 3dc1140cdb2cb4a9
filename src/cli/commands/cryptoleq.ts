import { lstatSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { readKey, writeKey } from '../../cryptoleq/key-file.ts';
import { DEFAULT_KEY_BITS, generateKey, PrivateKey, type PublicKey } from '../../cryptoleq/keys.ts';
import { secureRandom } from '../../cryptoleq/random.ts';
import { abridge } from '../../diagnostics/abridge.ts';
import { plainCharacter } from '../../diagnostics/decode.ts';
import { DiagnosticError, fail, UsageError } from '../../diagnostics/diagnostic.ts';
import { printable } from '../../diagnostics/printable.ts';
import { bitLength } from '../../machines/builtin/cryptoleq/modular.ts';
import { MAX_TEXT_LENGTH, type Form } from '../../machines/builtin/cryptoleq/numbers.ts';
import { allowReplacingSources, checkOutputs, readInput, writeOutput } from '../io/files.ts';
import { parseCount } from '../options.ts';
import { Progress } from '../io/progress.ts';
import { report } from '../io/report.ts';
import { print, printError, readSome, reasonOf, STDIN } from '../io/streams.ts';

const OWNER_ONLY = { mode: 0o600 };
/** PowerShell's `>` saves UTF-16, with a byte-order mark. */
const UTF_16_BY_FIRST_BYTE: Partial<Record<number, string>> = {
  0xff: 'utf-16le',
  0xfe: 'utf-16be',
};
/**
 * Any key decrypts any ciphertext to something, which is all but sure to fill the range. Keeping the
 * top bits free tells that from a true result, except once in 2^32 times.
 */
const GUARD_BITS = 32;
/** A smaller key has no bits to spare. */
const LEAST_GUARDED_BITS = 96;

interface KeygenFlags {
  readonly bits?: number;
  readonly p?: bigint;
  readonly q?: bigint;
  readonly k?: bigint;
  readonly force?: boolean;
}

interface CipherFlags {
  readonly key: string;
  readonly form: Form;
  readonly fullRange?: boolean;
}

const EPILOGUE = `
Example:
  oisc cryptoleq keygen my
  oisc cryptoleq encrypt --key my.pub 1 0 1 1 0 |
    oisc run --key my.pub examples/cryptoleq/tally.oisc |
    oisc cryptoleq decrypt --key my.key`;

export function define(command: Command): void {
  command.addHelpText('after', EPILOGUE);
  command
    .command('keygen')
    .description('make a private key NAME.key, and its public part NAME.pub')
    .argument('<name>', 'the name of the two files, without an extension')
    .addOption(
      new Option('--bits <n>', `the size of N (default: ${DEFAULT_KEY_BITS})`)
        .argParser(parseCount)
        .conflicts(['p', 'q']),
    )
    .option('-p <prime>', 'use this P, together with -q', parseWhole)
    .option('-q <prime>', 'use this Q', parseWhole)
    .option('-k <n>', 'the generator is 1 + kN (default: 1)', parseWhole)
    .option('--force', 'replace files of these names')
    .action(keygen);
  addCipher(command, 'encrypt', 'a public or a private key')
    .description('encrypt whole numbers, with fresh randomness for each')
    .action(encrypt);
  addCipher(command, 'decrypt', 'the private key')
    .description('decrypt ciphertexts to whole numbers')
    .action(decrypt);
}

function addCipher(parent: Command, name: string, key: string): Command {
  return parent
    .command(name)
    .argument('[number...]', 'without any, those on standard input')
    .requiredOption('--key <file>', key)
    .addOption(
      new Option('--form <form>', 'how ciphertexts are written').choices(['ts', 'x']).default('ts'),
    )
    .option('--full-range', `use the top ${GUARD_BITS} bits too, which otherwise show a wrong key`);
}

function parseWhole(text: string): bigint {
  if (/^\d{1,10000}$/.test(text)) return BigInt(text);
  throw new InvalidArgumentError('Give a whole number, in decimal.');
}

function keygen(name: string, { bits, p, q, k, force }: KeygenFlags): void {
  if ((p === undefined) !== (q === undefined)) throw new UsageError('-p and -q go together');
  const stem = name.replace(/\.(?:key|pub)$/, '');
  if (stem === '') throw new UsageError('the name of the key is empty');
  const [privatePath, publicPath] = [`${stem}.key`, `${stem}.pub`];
  if (force) allowReplacingSources();
  const checkFree = (): void => {
    const taken = [privatePath, publicPath].find(exists);
    if (!taken || force) return checkOutputs(privatePath, publicPath);
    throw new UsageError(
      `${taken} exists, and what was encrypted with it would be lost`,
      "choose another name, or replace it with '--force'",
    );
  };

  checkFree();
  const key = p === undefined || q === undefined ? findKey(bits, k) : new PrivateKey(p, q, k);
  const publicText = writeKey(key.publicKey());
  checkFree(); // Finding primes can take a while.
  writeOutput(privatePath, writeKey(key), OWNER_ONLY);
  writeOutput(publicPath, publicText, OWNER_ONLY);
  const size = bitLength(key.modulus);
  const advice = printable(`keep ${privatePath} secret, and share ${publicPath}`);
  printError(`made a key of ${size} bits: ${advice}\n`);
  if (size < DEFAULT_KEY_BITS) {
    report([{ severity: 'warning', message: 'a key this small is only good for experiments' }]);
  }
}

/** A link that leads nowhere counts too. */
function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** Each candidate for a prime draws random bytes, which is the moment to show progress. */
function findKey(bits: number | undefined, k: bigint | undefined): PrivateKey {
  const [progress, start] = [new Progress(), Date.now()];
  try {
    return generateKey(bits, k, (bytes) => {
      progress.update(() => `looking for two primes: ${Math.round((Date.now() - start) / 1000)} s`);
      secureRandom(bytes);
    });
  } finally {
    progress.clear();
  }
}

function encrypt(items: string[], flags: CipherFlags): void {
  const key = keyAt(flags.key);
  convert(items, (item) => {
    if (!/^[-+]?\d+$/.test(item)) fail(`${JSON.stringify(abridge(item))} is not a whole number`);
    const plain = BigInt(item);
    const x = key.encrypt(plain);
    if (reachesGuard(plain, key, flags)) {
      fail(`${abridge(plain)} is out of range: it uses the top ${GUARD_BITS} bits of this key`, {
        hint: "to use them, give '--full-range' here and when decrypting",
      });
    }
    return key.numbers.spell(key.numbers.fromX(x), flags.form);
  });
}

function decrypt(items: string[], flags: CipherFlags): void {
  const key = keyAt(flags.key);
  if (!(key instanceof PrivateKey)) {
    fail(`${flags.key} is a public key, which cannot decrypt`, { hint: 'give the .key file' });
  }
  const { numbers } = key;
  convert(items, (item) => {
    // Parsing would carry an s of N or more into t, and so hide it.
    const parts = flags.form === 'ts' && /^\d+(?:\.\d+)?$/.test(item) ? item.split('.') : [];
    if (parts.some((part) => BigInt(part) >= key.modulus)) {
      fail(`the ciphertext is too large: ${flags.key} is the wrong key`, {
        hint: parts.length === 1 ? "or, if it is in X form, give '--form x'" : undefined,
      });
    }
    const plain = key.decrypt(numbers.toX(numbers.parse(item, flags.form)));
    if (reachesGuard(plain, key, flags)) {
      fail(`${flags.key} seems to be the wrong key: the result has ${bitLength(abs(plain))} bits`, {
        hint: "if so large a number is meant, give '--full-range'",
      });
    }
    return String(plain);
  });
}

const abs = (value: bigint): bigint => (value < 0n ? -value : value);

function reachesGuard(plain: bigint, key: PublicKey, { fullRange }: CipherFlags): boolean {
  const bits = bitLength(key.modulus);
  return !fullRange && bits >= LEAST_GUARDED_BITS && bitLength(abs(plain)) >= bits - GUARD_BITS - 1;
}

function keyAt(path: string): PublicKey {
  const { name, content } = readInput(path);
  return readKey(content, name);
}

/** Prints a line for each item as soon as it arrives, so that a pipe can hold a conversation. */
function convert(given: string[], change: (item: string) => string): void {
  let count = 0;
  for (const item of given.length > 0 ? given : itemsOnInput()) {
    count++;
    try {
      if (item.length > MAX_TEXT_LENGTH) fail(`it passes the limit of ${MAX_TEXT_LENGTH} digits`);
      print(`${change(item.replaceAll(/\P{ASCII}/gu, plainCharacter))}\n`);
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      fail(`item ${count}: ${error.message}`, { hint: error.diagnostics[0].hint });
    }
  }
}

function* itemsOnInput(): Generator<string> {
  const buffer = new Uint8Array(2 ** 16);
  const read = (): number => {
    try {
      return readSome(STDIN, buffer);
    } catch (error) {
      return fail(`cannot read standard input: ${reasonOf(error)}`);
    }
  };
  let decoder: TextDecoder | undefined;
  let unfinished = '';
  for (let count; unfinished.length <= MAX_TEXT_LENGTH && (count = read()) > 0;) {
    const bytes = buffer.subarray(0, count);
    decoder ??= new TextDecoder(UTF_16_BY_FIRST_BYTE[bytes[0]]);
    const text = unfinished + decoder.decode(bytes, { stream: true });
    const items = text.split(/\s+/);
    unfinished = items.pop() ?? '';
    yield* items.filter(Boolean);
  }
  if (unfinished) yield unfinished;
}
