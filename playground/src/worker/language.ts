// Answers the editor's questions with the toolchain's language service, in a worker of its own.
import { analyse, type Analysis } from '../../../src/language/analysis.ts';
import { setupOf } from './build.ts';
import { ownFileName, ownRange } from './own-files.ts';
import type { Answers, Question, Source } from './protocol.ts';

/** The pointer asks many times about one text, and an analysis keeps what it has worked out. */
let last: { readonly key: string; readonly analysis: Analysis } | undefined;

export async function answer(source: Source, question: Question): Promise<Answers[keyof Answers]> {
  const key = JSON.stringify(source);
  if (last?.key !== key) {
    const file = { name: source.name, text: String(source.content) };
    last = { key, analysis: analyse(file, (await setupOf(source)).options) };
  }
  const { analysis } = last;
  const { file, offset } = question;
  switch (question.kind) {
    case 'completions':
      return analysis.completionsAt(offset, file);
    case 'hover':
      // With the program assembled, a macro's help also tells what this use of it lays down.
      analysis.isQuickToCheck();
      return analysis.hoverAt(offset, file);
    case 'definition': {
      const span = analysis.definitionAt(offset, file);
      const own = span && ownFileName(source, span.file.name);
      return span && { file: own ?? span.file, offset: span.start };
    }
    case 'rename':
      return analysis.rename(offset, question.name, file).flatMap(({ span, text }) => {
        const range = ownRange(source, span);
        return range ? { range, text } : [];
      });
  }
}
