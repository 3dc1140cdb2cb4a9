import type { Marks } from '../../../src/exercises/mark.ts';
import { notices } from '../ui/notices.tsx';
import { Store } from '../ui/store.ts';
import type { Document } from '../work/document.ts';
import { workspace } from '../work/workspace.ts';
import { connect, type Connection } from '../worker/connect.ts';
import { sourceOf } from '../worker/source.ts';

interface MarkingState {
  /** What was marked last, or is being marked if there are no marks yet. */
  readonly document?: Document;
  readonly marks?: Marks;
}

class Marking extends Store<MarkingState> {
  #worker: Connection | undefined;

  mark(): void {
    const { document } = workspace.state;
    this.#worker?.close();
    this.#worker = connect(
      (report) => {
        if (report.type === 'refused') return this.#giveUp(report.message);
        if (report.type !== 'marked') return;
        this.#worker?.close();
        this.update({ marks: report.marks });
        if (this.of(workspace.state.document).marks) keepBest(report.marks);
      },
      this.#giveUp.bind(this, 'the marking broke down; try again'),
    );
    this.#worker.send({ type: 'mark', source: sourceOf(document) });
    this.update({ document, marks: undefined });
  }

  /** The state, if it is about this text. An edit outdates the marks. */
  of({ name, content, includes, exercise }: Document): MarkingState {
    const marked = this.state.document;
    const isSame =
      marked?.name === name &&
      marked.content === content &&
      marked.includes === includes &&
      marked.exercise?.task === exercise?.task;
    return isSame ? this.state : {};
  }

  /** A task may allow a great deal of time, which is not worth spending once it has been left. */
  cancel(): void {
    this.#worker?.close();
    this.update({ document: undefined, marks: undefined });
  }

  #giveUp(message: string): void {
    this.cancel();
    notices.fail(message);
  }
}

/** The fewest steps and the smallest size count apart, as one is often bought with the other. */
function keepBest({ passed, steps, size = Infinity }: Marks): void {
  const { exercise } = workspace.state.document;
  if (!passed || !exercise?.isOwn) return;
  const before = exercise.best ?? { steps, size };
  const best = { steps: Math.min(before.steps, steps), size: Math.min(before.size, size) };
  workspace.adjust({ exercise: { ...exercise, best } });
}

export const marking = new Marking({});
