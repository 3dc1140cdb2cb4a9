import type { SourceFile } from '../diagnostics/source.ts';

const embedded = new WeakSet<SourceFile>();

/** Files of `stdlib/` that the build has copied into a module, since the core reads no files. */
export class EmbeddedFiles {
  readonly #sources = new Map<string, SourceFile>();

  /** `texts` are by their paths below `stdlib/`, in name order. */
  constructor(texts: Readonly<Record<string, string>>) {
    for (const [path, text] of Object.entries(texts)) {
      const file = { name: `stdlib/${path}`, text };
      this.#sources.set(path, file);
      embedded.add(file);
    }
  }

  file(path: string): SourceFile | undefined {
    return this.#sources.get(path);
  }

  folder(folder: string): SourceFile[] {
    return [...this.#sources]
      .filter(([path]) => path.slice(0, path.lastIndexOf('/')) === folder)
      .map(([, file]) => file);
  }
}

export function isEmbedded(file: SourceFile): boolean {
  return embedded.has(file);
}
