import { notices } from '../ui/notices.tsx';
import { Store } from '../ui/store.ts';
import { MAX_NAME_LENGTH, MAX_WATCHES, type Document } from './document.ts';
import { LESSONS } from './lessons.ts';
import { decodeLink } from './link.ts';
import { savedFiles, type SavedFile } from './saved-files.ts';
import { saveSetting, setting } from './settings.ts';

interface Open {
  readonly document: Document;
  /** Its place among the saved files. An example, a lesson or a link has none until it is changed. */
  readonly id?: string;
  readonly lesson?: number;
}

export interface WorkspaceState extends Open {
  /** Rises whenever the document is replaced from outside the editor. */
  readonly opening: number;
  readonly saveFailed: boolean;
}

/** The open document. Every change is saved at once, and only ever over that same document. */
class Workspace extends Store<WorkspaceState> {
  constructor() {
    super({ ...lastOpen(), opening: 0, saveFailed: false });
  }

  /** `openExercise` is for a link that sets one. */
  async start(openExercise: (task: string) => Promise<void>): Promise<void> {
    addEventListener('hashchange', () => void this.#followLink(openExercise));
    addEventListener('storage', ({ key }) => {
      const file = savedFiles.fileAtKey(key);
      // Another tab has changed this file. Without its change, the next one here would undo it.
      if (file && file.id === this.state.id) this.#show({ ...file, lesson: this.state.lesson });
    });
    addEventListener('beforeunload', (event) => {
      if (this.#hasUnsavedText) event.preventDefault();
    });
    await this.#followLink(openExercise);
  }

  openSaved(file: SavedFile): void {
    this.#open(file);
  }

  /** Opens a document that can be had again, such as an example. */
  openDraft(document: Document): void {
    this.#open({ document });
  }

  openLesson(lesson: number): void {
    this.#open({ document: LESSONS[lesson].document, lesson });
  }

  /** Opens a document and saves it: as a new file, or in the place of the one with that id. */
  create(document: Document, id = newId()): void {
    if (this.#open({ document, id })) this.change({});
  }

  leaveLesson(): void {
    this.update({ lesson: undefined });
    this.#remember();
  }

  change(changes: Partial<Document>): void {
    const isNew = this.state.id === undefined;
    const id = this.state.id ?? newId();
    const document = { ...this.state.document, ...changes };
    const saveFailed = !savedFiles.save(id, document);
    this.update({ document, id, saveFailed });
    if (isNew) this.#remember();
  }

  /** Changes the machine, a breakpoint or a watch, which is not worth making a copy of a draft for. */
  adjust(changes: Partial<Document>): void {
    if (this.state.id !== undefined) return this.change(changes);
    this.update({ document: { ...this.state.document, ...changes } });
    if (location.hash === '') this.#remember();
  }

  addWatch(text: string): void {
    const watches = new Set([...this.state.document.watches, text.slice(0, MAX_NAME_LENGTH)]);
    this.adjust({ watches: [...watches].slice(-MAX_WATCHES) });
  }

  remove(id: string): void {
    savedFiles.remove(id);
    if (id !== this.state.id) return this.update({});
    this.update({ id: undefined, saveFailed: false });
    this.#remember();
  }

  #open(open: Open): boolean {
    if (!this.#mayLeave()) return false;
    this.#show(open);
    this.#remember();
    return true;
  }

  get #hasUnsavedText(): boolean {
    return this.state.saveFailed && typeof this.state.document.content === 'string';
  }

  #mayLeave(): boolean {
    const { name } = this.state.document;
    return !this.#hasUnsavedText || confirm(`${name} could not be saved. Leave it all the same?`);
  }

  #show({ document, id, lesson }: Open): void {
    notices.dismiss();
    this.update({ document, id, lesson, opening: this.state.opening + 1, saveFailed: false });
  }

  #remember(): void {
    const { id, document, lesson } = this.state;
    saveSetting('file', id ?? '');
    saveSetting('lesson', String(lesson ?? ''));
    if (id === undefined) savedFiles.keepDraft(document);
    // The address no longer tells what is open, and a reload must not go back to the link.
    if (location.hash !== '') history.replaceState(null, '', location.pathname + location.search);
  }

  async #followLink(openExercise: (task: string) => Promise<void>): Promise<void> {
    if (location.hash === '') return;
    try {
      const linked = await decodeLink(location.hash);
      if ('task' in linked) await openExercise(linked.task);
      else if (this.#mayLeave()) this.#show({ document: linked });
    } catch (error) {
      notices.fail(error);
    }
  }
}

function lastOpen(): Open {
  const file = savedFiles.file(setting('file'));
  const document = file?.document ?? savedFiles.draft();
  if (!document) return { document: LESSONS[0].document, lesson: 0 };
  const lesson = Number.parseInt(setting('lesson'));
  return { document, id: file?.id, lesson: lesson in LESSONS ? lesson : undefined };
}

function newId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
}

export const workspace = new Workspace();
