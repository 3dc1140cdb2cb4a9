// The client's breakpoints. It sends them as whole groups (one for each file, and one each for names,
// instructions and data), and each group replaces the one before. Those that come before the program
// has been loaded are kept, and set when it is.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { BreakpointSettings, Hit } from '../../debugger/breakpoints.ts';
import type { Datum } from '../../debugger/expression/datum.ts';
import { findPosition, lineOf } from '../../debugger/positions.ts';
import type { Session } from '../../debugger/session.ts';
import { describeChange, watchOn } from '../../debugger/watch.ts';
import { DiagnosticError, fail } from '../../diagnostics/diagnostic.ts';
import type { Client } from './client.ts';

type Group = 'function' | 'instruction' | 'data' | `source ${string}`;
type Conditions = Pick<Dap.SourceBreakpoint, 'condition' | 'hitCondition'>;

interface Entry extends Conditions {
  /** The client's number for it. The session has numbers of its own, and only for those that are valid. */
  readonly id: number;
  readonly group: Group;
  /** The request as text. One that is sent again unchanged keeps its number and its hit count. */
  readonly key: string;
  /** Throws a `DiagnosticError` if the program has no such place. */
  readonly resolve: (session: Session) => BreakpointSettings;
  sessionId?: number;
  status: Dap.Breakpoint;
}

export class ClientBreakpoints {
  readonly #client: Client;
  #entries: Entry[] = [];
  #lastId = 0;
  #session: Session | undefined;
  readonly #watchable = new Map<string, BreakpointSettings>();

  constructor(client: Client) {
    this.#client = client;
  }

  /** Sets the breakpoints that have come so far, and tells the client where they landed. */
  attach(session: Session): void {
    this.#session = session;
    for (const entry of this.#entries) {
      this.#install(entry);
      this.#client.send('breakpoint', { reason: 'changed', breakpoint: entry.status });
    }
  }

  setInSource(args: Dap.SetBreakpointsArguments): Dap.SetBreakpointsResponse['body'] {
    const {
      source,
      lines = [],
      breakpoints = lines.map((line): Dap.SourceBreakpoint => ({ line })),
    } = args;
    const client = this.#client;
    return this.#replace(`source ${client.identify(source)}`, breakpoints, (wanted, session) => {
      const file =
        client.findFile(source, session.lines.files()) ??
        fail('the program has no code from this file');
      const statements = session.lines.startsOfLine(file, wanted.line + 1 - client.firstLine);
      if (statements.length === 0) fail('there is no code at this line, or after it');
      return { description: `${file.name}:${statements[0].line}`, statements };
    });
  }

  /** A name is whatever `break` takes: a label, a macro or a C function. */
  setOnNames(args: Dap.SetFunctionBreakpointsArguments): Dap.SetBreakpointsResponse['body'] {
    return this.#replace('function', args.breakpoints, ({ name }, session) => ({
      description: name,
      ...findPosition({ session, frame: 0 }, name.trim() || fail('the name is empty')),
    }));
  }

  setOnInstructions(
    args: Dap.SetInstructionBreakpointsArguments,
  ): Dap.SetBreakpointsResponse['body'] {
    return this.#replace('instruction', args.breakpoints, (wanted, session) => {
      const description = `*${BigInt(wanted.instructionReference) + BigInt(wanted.offset ?? 0)}`;
      return { description, ...findPosition({ session, frame: 0 }, description) };
    });
  }

  /** Says whether a value can be watched. Its address is fixed now, as that of a watchpoint always is. */
  offerWatch(
    find: () => { expression: string; datum: Datum },
  ): Dap.DataBreakpointInfoResponse['body'] {
    try {
      const { expression, datum } = find();
      const settings = watchOn(
        this.#session ?? fail('this run has no breakpoints'),
        expression,
        datum,
      );
      const dataId = `${expression} at ${datum.address ?? datum.location?.places[0].cell}`;
      this.#watchable.set(dataId, settings);
      return { dataId, description: expression, accessTypes: ['write'], canPersist: false };
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      return { dataId: null, description: this.#client.describeError(error) };
    }
  }

  setOnData(args: Dap.SetDataBreakpointsArguments): Dap.SetBreakpointsResponse['body'] {
    return this.#replace('data', args.breakpoints, ({ dataId, accessType = 'write' }) => {
      if (accessType !== 'write') fail('only writes can be watched');
      return this.#watchable.get(dataId) ?? fail('this value belongs to an earlier run');
    });
  }

  describeHit(hit: Hit): Dap.StoppedEvent['body'] {
    const entry = this.#entries.find(({ sessionId }) => sessionId === hit.breakpoint.id);
    const hitBreakpointIds = entry ? [entry.id] : [];
    if (hit.reason === 'watch')
      return { reason: 'data breakpoint', hitBreakpointIds, text: describeChange(hit) };
    const isNamedKind = entry?.group === 'function' || entry?.group === 'instruction';
    return { reason: isNamedKind ? `${entry.group} breakpoint` : 'breakpoint', hitBreakpointIds };
  }

  #replace<Wanted extends Conditions>(
    group: Group,
    requests: readonly Wanted[],
    resolve: (wanted: Wanted, session: Session) => BreakpointSettings,
  ): Dap.SetBreakpointsResponse['body'] {
    const old = new Set(this.#entries.filter((entry) => entry.group === group));
    const entries = requests.map((wanted): Entry => {
      const key = JSON.stringify(wanted);
      const same = [...old].find((entry) => entry.key === key);
      if (same && old.delete(same)) return same;
      const id = ++this.#lastId;
      const { condition, hitCondition } = wanted;
      const entry: Entry = {
        id,
        group,
        key,
        condition,
        hitCondition,
        resolve: (session) => resolve(wanted, session),
        status: { id, verified: false, reason: 'pending' },
      };
      this.#install(entry);
      return entry;
    });
    for (const { sessionId } of old) if (sessionId) this.#session?.breakpoints.remove(sessionId);
    this.#entries = [...this.#entries.filter((entry) => entry.group !== group), ...entries];
    return { breakpoints: entries.map(({ status }) => status) };
  }

  #install(entry: Entry): void {
    const session = this.#session;
    if (!session) return;
    const { id } = entry;
    try {
      const settings = entry.resolve(session);
      const pc = settings.pcs?.[0] ?? settings.statements?.[0].pc;
      const condition = entry.condition ? session.condition(entry.condition, pc) : undefined;
      const ignored = hitsToIgnore(entry.hitCondition);
      const breakpoint = session.breakpoints.add({ ...settings, condition });
      session.breakpoints.ignore(breakpoint.id, ignored);
      entry.sessionId = breakpoint.id;
      const span = pc === undefined ? undefined : lineOf(session, breakpoint)?.span;
      const { source, line } = span ? this.#client.positionOf(span) : ({} as Dap.Breakpoint);
      entry.status = { id, verified: true, source, line };
    } catch (error) {
      const message = this.#client.describeError(error);
      entry.status = { id, verified: false, reason: 'failed', message };
    }
  }
}

/** `5` and `>= 5` stop from the fifth hit on, and `> 5` from the sixth. */
function hitsToIgnore(hitCondition = ''): number {
  if (hitCondition.trim() === '') return 0;
  const [, comparison, count] =
    /^\s*(>=|>|)\s*(\d{1,15})\s*$/.exec(hitCondition) ??
    fail('a hit count is a number, such as 5 to stop from the fifth hit on');
  return Math.max(Number(count) - Number(comparison !== '>'), 0);
}
