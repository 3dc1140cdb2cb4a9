import type { AssembleOptions } from '../assembler/assembly.ts';
import { fail, UsageError } from '../diagnostics/diagnostic.ts';
import { cryptoleq } from '../machines/builtin/cryptoleq.ts';
import { findMachine } from '../machines/registry.ts';
import { PrivateKey, type PublicKey } from './keys.ts';
import { secureRandom, type RandomSource } from './random.ts';

/** Options for `assemble` or `loadProgram` that let a source encrypt, and with a private key use G. */
export function withKey<Settings extends AssembleOptions>(
  key: PublicKey,
  settings: Settings,
  random: RandomSource = secureRandom,
): Settings {
  const { name } = findMachine(settings.machine ?? cryptoleq);
  if (name !== cryptoleq.name) throw new UsageError(`${name} has no use for a key`);
  const exponent = key instanceof PrivateKey ? key.exponent.toString(2) : '';
  return {
    ...settings,
    machine: cryptoleq,
    options: { ...settings.options, N: String(key.modulus) },
    constants: { ...settings.constants, beta: key.beta, __exponent_bits: exponent.length },
    functions: {
      ...settings.functions,
      enc: (...operands) =>
        operands.length === 1
          ? key.numbers.fromX(key.encrypt(operands[0], random))
          : fail('enc takes one number'),
      ...(exponent && { __exponent_bit: (bit = 0n) => BigInt(exponent.at(-1 - Number(bit)) ?? 0) }),
    },
  };
}
