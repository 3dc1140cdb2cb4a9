// The extensions of WebAssembly that cannot be translated, each with the way to build without it.
import { fail } from '../../../diagnostics/diagnostic.ts';

const FEATURES = {
  SIMD: "build it with clang's -mno-simd128, or rustc's -C target-feature=-simd128",
  threads:
    "build it for a target without '-threads', with clang's -mno-atomics and no -pthread, or rustc's -C target-feature=-atomics",
  exceptions:
    "build it with clang's -fno-exceptions -mno-exception-handling, or rustc's -C panic=abort",
  'garbage collection':
    "build it with clang's -mno-gc, or from a language that keeps its data in linear memory, such as C, Rust or Zig",
  'typed function references': "build it with clang's -mno-gc",
  'tail calls': "build it with clang's -mno-tail-call, or rustc's -C target-feature=-tail-call",
  '64-bit memory': 'build it for wasm32, with --target=wasm32-wasi',
  'multiple memories': "build it with clang's -mno-multimemory",
  'the component model': 'build it for WASI preview 1, with --target=wasm32-wasip1',
};

export type Feature = keyof typeof FEATURES;

export function refuseFeature(fileName: string, feature: Feature): never {
  return fail(`${fileName} uses ${feature}, which cannot be translated`, {
    hint: FEATURES[feature],
  });
}

/** The extension that an opcode belongs to, if it is one of these. */
export function featureOfOpcode(opcode: number): Feature | undefined {
  if (opcode === 0xfd) return 'SIMD';
  if (opcode === 0xfe) return 'threads';
  if (opcode === 0xfb || opcode === 0xd3) return 'garbage collection';
  if (opcode === 0x12 || opcode === 0x13) return 'tail calls';
  if ([0x14, 0x15, 0xd4, 0xd5, 0xd6].includes(opcode)) return 'typed function references';
  return [6, 7, 8, 9, 0x0a, 0x18, 0x19, 0x1f].includes(opcode) ? 'exceptions' : undefined;
}

/** The same for the byte that starts a type. */
export function featureOfType(code: number): Feature | undefined {
  if (code === 0x7b) return 'SIMD';
  if (code === 0x69 || code === 0x74) return 'exceptions';
  if (code === 0x63 || code === 0x64) return 'typed function references';
  const isDefinition = [0x4e, 0x4f, 0x50, 0x5e, 0x5f].includes(code);
  return isDefinition || (code >= 0x6a && code <= 0x73) ? 'garbage collection' : undefined;
}
