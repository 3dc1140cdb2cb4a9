import { once } from 'node:events';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { onTestFinished } from 'vitest';

/** `oisc dap` in a workspace, behind the protocol's own test client, with a few short cuts. */
export async function startAdapter(w, settings = {}) {
  const child = w.start('dap');
  const closed = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await closed;
  });
  const client = new DebugClient('', '', 'oisc');
  client.connect(child.stdout, child.stdin);
  const output = { stdout: '', stderr: '', console: '' };
  client.on('output', ({ body }) => (output[body.category] += body.output));

  const ask = async (command, args = {}) =>
    (await client.send(command, { threadId: 1, ...args })).body;
  const event = async (name) => (await once(client, name))[0].body;
  /** Sends a request that moves the program, and gives the event that ends the motion. */
  const move = async (command, args, ending = 'stopped') =>
    (await Promise.all([event(ending), ask(command, args)]))[0];
  const frames = async () => (await ask('stackTrace')).stackFrames;
  const list = async (variablesReference, rest) =>
    (await ask('variables', { variablesReference, ...rest })).variables;

  const initialized = event('initialized');
  const capabilities = await ask('initialize', { adapterID: 'oisc', ...settings });
  await initialized;
  return {
    child,
    closed,
    capabilities,
    output,
    ask,
    event,
    move,
    frames,
    list,
    /** Launches, sets breakpoints in the program's file, and waits for the first stop or `ending`. */
    async launch(name, args = {}, breakpoints = [], ending) {
      const program = w.path(name);
      await ask('launch', { program, ...args });
      await ask('setBreakpoints', { source: { path: program }, breakpoints });
      return move('configurationDone', {}, ending);
    },
    /** The line that each of these requests leads to. */
    async linesAfter(commands) {
      const lines = [];
      for (const command of commands.split(' ')) {
        await move(command);
        lines.push((await frames())[0].line);
      }
      return lines;
    },
    evaluate: async (expression, rest) => (await ask('evaluate', { expression, ...rest })).result,
    async scope(name, frameId = 1) {
      const { scopes } = await ask('scopes', { frameId });
      return scopes.find((each) => each.name === name).variablesReference;
    },
  };
}

export function valuesOf(variables) {
  return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
}
