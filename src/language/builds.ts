// Assembling for an editor, which cannot wait long. Most programs assemble within a small budget of
// work. One that does not is first sketched (assembler/sketch.ts), and assembled in full only when
// the caller says that there is time.
import { assemble } from '../assembler/assemble.ts';
import type { AssembleOptions, LayoutView } from '../assembler/assembly.ts';
import { sketch } from '../assembler/sketch.ts';
import { DiagnosticError, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { SourceFile } from '../diagnostics/source.ts';

/** In the units of `limits.expansion`: about 50 ms, besides what the length of the text allows. */
const QUICK_EXPANSION = 400_000;
/** A text this long takes more time to assemble than a hover may, whatever is in it. */
const LONG_TEXT = 50_000;

export interface Layout {
  readonly view: LayoutView;
  /** The program has errors, and their lines take no room. */
  readonly isDraft: boolean;
}

interface Build {
  readonly diagnostics: readonly Diagnostic[];
  readonly layout?: Layout;
}

/** The builds of one version of a source. Each is made at most once. */
export class Builds {
  readonly #file: SourceFile;
  readonly #options: AssembleOptions;
  #full: Build | undefined;
  #hasTriedQuickly = false;
  #sketch: readonly Diagnostic[] | undefined;
  /** The global labels of the last earlier version that was laid out. */
  readonly earlierAddresses: ReadonlyMap<string, bigint> | undefined;

  constructor(file: SourceFile, options: AssembleOptions, earlier?: Builds) {
    this.#file = file;
    this.#options = options;
    this.earlierAddresses =
      earlier && (earlier.layoutIfDone?.view.addresses() ?? earlier.earlierAddresses);
  }

  get isDone(): boolean {
    return this.#full !== undefined;
  }

  get layoutIfDone(): Layout | undefined {
    return this.#full?.layout;
  }

  full(): readonly Diagnostic[] {
    return (this.#full ??= this.#assemble(this.#options)).diagnostics;
  }

  /** All diagnostics if that is quick, or else those of a sketch. A runaway macro gives neither. */
  quick(): readonly Diagnostic[] | undefined {
    if (!this.#full && !this.#hasTriedQuickly) {
      this.#hasTriedQuickly = true;
      const expansion = Math.min(QUICK_EXPANSION, this.#options.limits?.expansion ?? Infinity);
      const options = { ...this.#options, limits: { ...this.#options.limits, expansion } };
      const build = this.#assemble(options);
      if (!isCutShort(build.diagnostics)) this.#full = build;
      else this.#sketch = diagnosticsOf(() => sketch(this.#file, options));
    }
    if (this.#full) return this.#full.diagnostics;
    return this.#sketch && !isCutShort(this.#sketch) ? this.#sketch : undefined;
  }

  /** Assembles if need be, unless that is slow and the earlier addresses can stand in. */
  layout(canUseEarlier: boolean): Layout | undefined {
    if (canUseEarlier && this.#file.text.length > LONG_TEXT) return this.layoutIfDone;
    if (this.quick() && !canUseEarlier) this.full();
    return this.layoutIfDone;
  }

  #assemble(options: AssembleOptions): Build {
    let view: LayoutView | undefined;
    const onLayout = (layout: LayoutView): void => void (view = layout);
    const diagnostics = diagnosticsOf(
      () => assemble(this.#file, { ...options, onLayout }).warnings,
    );
    const isDraft = diagnostics.some(({ severity }) => severity === 'error');
    return { diagnostics, layout: view && { view, isDraft } };
  }
}

/** The warnings that a build gives, or else the errors that it throws. */
export function diagnosticsOf(build: () => readonly Diagnostic[]): readonly Diagnostic[] {
  try {
    return build();
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return thrown.diagnostics;
    throw thrown;
  }
}

function isCutShort(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ limit }) => limit === 'expansion');
}
