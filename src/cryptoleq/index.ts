export { withKey } from './assembly.ts';
export { readKey, writeKey } from './key-file.ts';
export { generateKey, PrivateKey, PublicKey } from './keys.ts';
export type { RandomSource } from './random.ts';
export type { Form, Numbers } from '../machines/builtin/cryptoleq/numbers.ts';
