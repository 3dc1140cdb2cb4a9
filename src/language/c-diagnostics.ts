// C and Higher Subleq get diagnostics only. This module loads the compiler, so import it on demand.
import { compileToAssembly, type CompileOptions } from '../compiler/compile.ts';
import { DiagnosticError, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import { placeAtTop, placeIn, type PlacedDiagnostic } from './placement.ts';

export function diagnoseC(file: SourceFile, options: CompileOptions = {}): PlacedDiagnostic[] {
  let diagnostics: readonly Diagnostic[];
  try {
    diagnostics = compileToAssembly([file], { ...options, optimise: false }).warnings;
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    ({ diagnostics } = thrown);
  }
  return diagnostics.map((it) => placeIn(file.name, it, []) ?? placeAtTop(file, it));
}
