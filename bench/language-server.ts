// The language server as a whole process: how soon diagnostics and a hover follow an edit to a long
// source, and whether memory grows over many edits.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import type * as lsp from 'vscode-languageserver/node';

export interface LanguageServerResult {
  readonly machine: string;
  /** Medians, from sending an edit to getting the answer. */
  readonly diagnosticsSeconds: number;
  readonly macroHoverSeconds: number;
  readonly labelHoverSeconds: number;
  /** The heap after collecting garbage: after the first tenth of the edits, and after the last. */
  readonly heapMegabytes: readonly [early: number, late: number];
}

// The benchmark is bundled as an ES module, in which this library could not load Node's own modules.
const { createMessageConnection }: typeof lsp = createRequire(import.meta.url)(
  'vscode-languageserver/node',
);

const LINES = 5000;
const TIMED_EDITS = 21;
const URI = 'untitled:bench.oisc';

/** On SIGUSR2 the server collects its garbage, and says how much of the heap is left. */
const REPORT_HEAP = `data:text/javascript,process.on('SIGUSR2', () => { gc(); console.error(process.memoryUsage().heapUsed) })`;

/** Routines of ten lines each, in the mix that a hand-written program has. The first line is edited. */
function sourceFor(machine: string): string {
  const lines = [
    `.equ start 0`,
    `.machine ${machine}`,
    '.jump r0',
    '.def bump X By',
    '  .add X By X',
    '.end',
  ];
  for (let n = 0; lines.length < LINES - 1; n++) {
    lines.push(
      `# Routine ${n}.`,
      `r${n}:  .copy =start a${n}`,
      `l${n}:  .bump a${n} =${n % 7}`,
      `       .mul a${n} b${n} b${n}`,
      `       .dec b${n}`,
      `       .iflt a${n} =100 l${n} d${n}`,
      `d${n}:  .prn b${n}`,
      `       .jump ${lines.length + 10 < LINES - 1 ? `r${n + 1}` : '-1'}`,
      `a${n}:  .word 0`,
      `b${n}:  .word ${n}`,
    );
  }
  return lines.join('\n');
}

/** `oisc` is the path of the built command. Each of the `edits` is checked before the next is sent. */
export async function benchLanguageServer(
  oisc: string,
  machine: string,
  edits = 1000,
): Promise<LanguageServerResult> {
  const server = spawn(process.execPath, [
    '--expose-gc',
    '--import',
    REPORT_HEAP,
    oisc,
    'lsp',
    '--stdio',
  ]);
  const reports = createInterface(server.stderr)[Symbol.asyncIterator]();
  const connection = createMessageConnection(server.stdout, server.stdin);
  let onDiagnostics = (_count: number): void => {};
  let version = 0;
  connection.onNotification(
    'textDocument/publishDiagnostics',
    (published: lsp.PublishDiagnosticsParams) => {
      if (published.version === version) onDiagnostics(published.diagnostics.length);
    },
  );
  connection.listen();

  /** Sends a notification, and settles when the diagnostics for it have come. */
  async function checked(method: string, params: object): Promise<void> {
    const count = new Promise<number>((resolve) => (onDiagnostics = resolve));
    await connection.sendNotification(`textDocument/${method}`, params);
    if ((await count) > 0) throw new Error(`the source has errors on ${machine}`);
  }
  function edit(): Promise<void> {
    const range = { start: { line: 0, character: 11 }, end: { line: 0, character: 12 } };
    const textDocument = { uri: URI, version: ++version };
    return checked('didChange', {
      textDocument,
      contentChanges: [{ range, text: String(version % 10) }],
    });
  }
  async function hover(line: number, character: number): Promise<void> {
    const params = { textDocument: { uri: URI }, position: { line, character } };
    if (!(await connection.sendRequest('textDocument/hover', params)))
      throw new Error('there is no hover');
  }
  async function heap(): Promise<number> {
    server.kill('SIGUSR2');
    return Number((await reports.next()).value) / 2 ** 20;
  }

  try {
    await connection.sendRequest('initialize', {
      processId: null,
      rootUri: null,
      capabilities: {},
    });
    await checked('didOpen', {
      textDocument: { uri: URI, languageId: 'oisc', version, text: sourceFor(machine) },
    });
    const times: Record<'diagnostics' | 'label' | 'macro', number[]> = {
      diagnostics: [],
      label: [],
      macro: [],
    };
    // The first hover on a label waits for the whole program to be assembled.
    await hover(2, 7);
    for (let round = 0; round < TIMED_EDITS; round++) {
      times.diagnostics.push(await seconds(edit));
      for (const [kind, character] of [
        ['macro', 2],
        ['label', 7],
      ] as const) {
        const pending = edit();
        times[kind].push(await seconds(() => hover(2, character)));
        await pending;
      }
    }
    let early = 0;
    for (let done = 1; done <= edits; done++) {
      await edit();
      await hover(2, 7);
      if (done === Math.ceil(edits / 10)) early = await heap();
    }
    return {
      machine,
      diagnosticsSeconds: median(times.diagnostics),
      macroHoverSeconds: median(times.macro),
      labelHoverSeconds: median(times.label),
      heapMegabytes: [early, await heap()],
    };
  } finally {
    server.kill();
    await once(server, 'exit');
    connection.dispose();
  }
}

async function seconds(action: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
