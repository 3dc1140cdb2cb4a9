// C and Higher Subleq get diagnostics only. This module loads the compiler, so import it on demand.
import { compileToAssembly, type CompileOptions } from '../compiler/compile.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import { diagnosticsOf } from './builds.ts';
import { placeAtTop, placeIn, type PlacedDiagnostic } from './placement.ts';

export function diagnoseC(file: SourceFile, options: CompileOptions = {}): PlacedDiagnostic[] {
  const diagnostics = diagnosticsOf(
    () => compileToAssembly([file], { ...options, optimise: false }).warnings,
  );
  return diagnostics.map((it) => placeIn(file.name, it, []) ?? placeAtTop(file, it));
}
