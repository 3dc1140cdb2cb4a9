import type { BuildProgress } from '../../src/compiler/wasm/options.ts';
import { notices } from './ui/notices.tsx';
import { Speaker } from './ui/speaker.ts';
import { Store } from './ui/store.ts';
import { textOf, type LinesByFile } from './work/file-edits.ts';
import { download } from './work/files.ts';
import { linesBefore } from './work/line-map.ts';
import { connect, type Connection } from './worker/connect.ts';
import type { Build, Command, Frame, ProgramFacts } from './worker/protocol.ts';
import type { Report, Source, TerminalUpdate, View } from './worker/protocol.ts';

/** The pause in typing after which the source is assembled. */
const TYPING_MILLISECONDS = 200;
/** A worker that has been assembling this long is replaced rather than waited for. */
const PATIENCE_MILLISECONDS = 500;

export interface RemoteState {
  /** The workspace's count of openings, when this document was opened. */
  readonly opening?: number;
  /** The verdict on the latest source. */
  readonly build?: Build;
  /** The program in the machine, which after an error is still the one before. */
  readonly program?: ProgramFacts;
  readonly frame?: Frame;
  readonly building: boolean;
  /** How far a long build has come. */
  readonly progress?: BuildProgress;
  /** The source has been edited while the machine ran on. */
  readonly outdated: boolean;
  /** The cell that the memory view has yet to show. */
  readonly revealed?: number;
}

export const NOTHING_LOADED: RemoteState = {
  build: undefined,
  program: undefined,
  frame: undefined,
  revealed: undefined,
  building: true,
  outdated: false,
};

/** The page's handle on the machine in the worker. */
class Remote extends Store<RemoteState> {
  readonly speaker = new Speaker();
  #worker: Connection | undefined;
  /** A second worker, which checks edits while the first is running. */
  #checker: Connection | undefined;
  /** The source as it stands, and as the machine has it. They differ from an edit until a reload. */
  #source: Source | undefined;
  #loaded: Source | undefined;
  #breakpoints: LinesByFile = {};
  #drawTerminal: ((update: TerminalUpdate) => Promise<void>) | undefined;
  #terminalsAttached = 0;
  #view: View = { breakpoints: {}, watches: [], speed: Infinity };
  #typing: ReturnType<typeof setTimeout> | undefined;
  #loadsUnanswered = 0;
  #loadedAt = 0;
  /** A new program is held back until its first frame, so the two never disagree. */
  #arriving: Build | undefined;

  open(source: Source, opening: number): void {
    this.#source = source;
    this.update({ ...NOTHING_LOADED, opening });
    this.restart();
  }

  /** An edit reloads the machine, unless it is running: a stray key must not end a long session. */
  edit(source: Source): void {
    this.#source = source;
    clearTimeout(this.#typing);
    this.#typing = setTimeout(() => this.#settleEdit(), TYPING_MILLISECONDS);
  }

  readonly restart = (source = this.#source): void => {
    if (!source) return;
    this.#arriving = undefined;
    this.#stopChecking();
    const isStuck =
      this.#loadsUnanswered > 0 && Date.now() - this.#loadedAt > PATIENCE_MILLISECONDS;
    if (isStuck && source !== this.#loaded) this.#disconnect();
    const isBuilt = source === this.#loaded;
    this.#source = this.#loaded = source;
    this.#worker ??= connect((report) => this.#receive(report), this.#crashed);
    if (this.#loadsUnanswered++ === 0) this.#loadedAt = Date.now();
    this.look({ breakpoints: this.#breakpoints });
    this.#worker.send(isBuilt ? { type: 'reload' } : { type: 'load', source });
    this.update({ building: true, outdated: false, progress: undefined });
  };

  get isRunning(): boolean {
    const { frame, building } = this.state;
    return !building && (frame?.state === 'running' || frame?.state === 'waiting');
  }

  readonly runOrPause = (): void => {
    if (this.isRunning) return this.send({ type: 'pause' });
    const { frame, building } = this.state;
    if (!building && (frame?.state === 'halted' || frame?.state === 'fault')) this.restart();
    this.send({ type: 'move', motion: 'run' });
  };

  /** A command always meets the source as it stands, however soon after a keystroke it comes. */
  send(command: Command): void {
    if (this.#typing !== undefined) this.#settleEdit();
    this.#worker?.send(command);
  }

  look(changes: Partial<View>): void {
    this.#view = { ...this.#view, ...changes };
    this.#worker?.send({ type: 'view', view: this.#view });
  }

  /**
   * Takes lines of the source as it stands. A machine that runs on after an edit still has the old
   * numbers, and must not stop at whatever line has moved into a breakpoint's place.
   */
  setBreakpoints(breakpoints: LinesByFile): void {
    this.#breakpoints = breakpoints;
    const [loaded, source] = [this.#loaded, this.#source];
    if (!loaded || !source) return;
    const asLoaded = Object.entries(breakpoints).map(([file, lines]) => {
      if (lines.length === 0) return [file, lines];
      const lineBefore = linesBefore(textOf(loaded, file) ?? '', textOf(source, file) ?? '');
      return [file, lines.flatMap((line) => lineBefore(line) ?? [])];
    });
    this.look({ breakpoints: Object.fromEntries(asLoaded) });
  }

  /** `draw` gets the console's bytes, and no more of them until it has finished. */
  attachTerminal(draw: ((update: TerminalUpdate) => Promise<void>) | undefined): void {
    this.#drawTerminal = draw;
    this.look({ terminal: draw && ++this.#terminalsAttached });
  }

  reveal(cell: number | undefined): void {
    this.update({ revealed: cell });
  }

  #settleEdit(): void {
    if (!this.isRunning || !this.#source) return this.restart();
    this.#stopChecking();
    this.#checker = connect((report) => {
      if (report.type === 'built') this.update({ build: report.build });
      this.#checker?.close();
    }, this.#crashed);
    this.#checker.send({ type: 'check', source: this.#source });
    this.update({ outdated: true });
  }

  #stopChecking(): void {
    clearTimeout(this.#typing);
    this.#checker?.close();
    this.#typing = this.#checker = undefined;
  }

  #receive(report: Report): void {
    switch (report.type) {
      case 'built':
        if (--this.#loadsUnanswered > 0) return;
        if (report.build.program) this.#arriving = report.build;
        else this.update({ build: report.build, building: false });
        return;
      case 'progress':
        return this.update({ progress: report.progress });
      case 'frame':
        if (this.#loadsUnanswered === 0) this.#show(report.frame);
        return void requestAnimationFrame(() => this.#worker?.send({ type: 'drawn' }));
      case 'terminal':
        return void this.#drawTerminal?.(report.update).then(() =>
          requestAnimationFrame(() => this.#worker?.send({ type: 'terminal-drawn' })),
        );
      case 'found':
        return this.reveal(report.cell);
      case 'file':
        return download(report.name, report.content);
      case 'sound':
        return this.speaker.play(report.samples, report.rate);
      case 'told':
        return notices.tell(report.message);
      case 'refused':
        return notices.fail(report.message);
      default:
        return;
    }
  }

  #show(frame: Frame): void {
    const build = this.#arriving;
    this.#arriving = undefined;
    this.update(build ? { frame, build, program: build.program, building: false } : { frame });
  }

  #disconnect(): void {
    this.#worker?.close();
    this.#worker = this.#loaded = undefined;
    this.#loadsUnanswered = 0;
  }

  readonly #crashed = (): void => {
    this.#disconnect();
    this.update({ building: false, frame: undefined, program: undefined });
    notices.fail('the machine could not start, or has broken down; press Restart');
  };
}

export const remote = new Remote(NOTHING_LOADED);
