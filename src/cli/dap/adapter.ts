// `oisc dap`: the Debug Adapter Protocol, as a thin layer over the debugger's `Session`.
//
// This file takes requests, one at a time and in order, and turns each handler's result or error into
// a response. A request that moves the program is answered at once. The motion then runs in time
// slices (debuggee.ts), so that `pause` and every other request are still served, and it ends with a
// `stopped` or `terminated` event.
//
// A client may send its breakpoints before or after `launch`. The program starts once both `launch`
// and `configurationDone` have come.
import { Event, Response } from '@vscode/debugadapter/lib/messages.js';
import { ProtocolServer } from '@vscode/debugadapter/lib/protocol.js';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { DiagnosticError, fail } from '../../diagnostics/diagnostic.ts';
import { printError } from '../io/streams.ts';
import { ClientBreakpoints } from './breakpoints.ts';
import { Client } from './client.ts';
import { Debuggee, THREAD_ID, type Motion } from './debuggee.ts';
import { DebugConsole } from './debug-console.ts';
import { loadLaunched, type LaunchArguments } from './launch.ts';
import { disassemble, readMemory, writeMemory } from './memory.ts';
import { stackTrace } from './stack.ts';
import { Variables } from './variables.ts';

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsEvaluateForHovers: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsValueFormattingOptions: true,
  supportsCompletionsRequest: true,
  supportsReadMemoryRequest: true,
  supportsWriteMemoryRequest: true,
  supportsDisassembleRequest: true,
  supportsExceptionInfoRequest: true,
  supportsDelayedStackTraceLoading: true,
  supportsTerminateRequest: true,
  supportsCancelRequest: true,
};

/** What exists once a program has been launched. */
interface Launched {
  readonly debuggee: Debuggee;
  readonly variables: Variables;
  readonly console: DebugConsole;
}

/** Takes a request's arguments, and gives the body of its response. */
type Handler = (args: never) => unknown;

export class Adapter extends ProtocolServer {
  readonly #client = new Client((event, body) => this.sendEvent(new Event(event, body)));
  readonly #breakpoints = new ClientBreakpoints(this.#client);
  #current: Launched | undefined;
  #isConfigured = false;
  #queue: Promise<void> = Promise.resolve();
  /** The request whose console command is still running, if there is one. */
  #consoleRequest: number | undefined;
  #finish = (): void => {};

  readonly #handlers: Readonly<Record<string, Handler>> = {
    initialize: (args: Dap.InitializeRequestArguments) => {
      this.#client.initialise(args);
      return CAPABILITIES;
    },
    launch: (args: LaunchArguments) => this.#launch(args),
    configurationDone: () => {
      if (!this.#isConfigured) this.#current?.debuggee.begin();
      this.#isConfigured = true;
    },
    terminate: () => this.#current?.debuggee.terminate(),
    disconnect: () => this.#current?.debuggee.terminate(),
    cancel: ({ requestId }: Dap.CancelArguments) => {
      if (requestId === this.#consoleRequest) this.#current?.debuggee.pause();
    },

    setBreakpoints: (args: Dap.SetBreakpointsArguments) => this.#breakpoints.setInSource(args),
    setFunctionBreakpoints: (args: Dap.SetFunctionBreakpointsArguments) =>
      this.#breakpoints.setOnNames(args),
    setInstructionBreakpoints: (args: Dap.SetInstructionBreakpointsArguments) =>
      this.#breakpoints.setOnInstructions(args),
    dataBreakpointInfo: (args: Dap.DataBreakpointInfoArguments) =>
      this.#breakpoints.offerWatch(() => this.#launched.variables.named(args)),
    setDataBreakpoints: (args: Dap.SetDataBreakpointsArguments) =>
      this.#breakpoints.setOnData(args),
    setExceptionBreakpoints: () => ({ breakpoints: [] }),

    continue: () => {
      this.#move('continue');
      return { allThreadsContinued: true };
    },
    next: (args: Dap.NextArguments) => this.#move('next', args),
    stepIn: (args: Dap.StepInArguments) => this.#move('stepIn', args),
    stepOut: () => this.#move('stepOut'),
    stepBack: (args: Dap.StepBackArguments) => this.#move('stepBack', args),
    reverseContinue: () => this.#move('reverseContinue'),
    pause: () => this.#launched.debuggee.pause(),

    threads: () => ({ threads: [{ id: THREAD_ID, name: this.#current?.debuggee.name ?? 'oisc' }] }),
    stackTrace: (args: Dap.StackTraceArguments) =>
      stackTrace(this.#launched.debuggee.session, this.#client, args),
    source: (args: Dap.SourceArguments) => this.#client.contentOf(args),
    exceptionInfo: () => this.#launched.debuggee.describeFault(),
    scopes: (args: Dap.ScopesArguments) => this.#launched.variables.scopes(args),
    variables: (args: Dap.VariablesArguments) => this.#launched.variables.list(args),
    setVariable: (args: Dap.SetVariableArguments) => this.#launched.variables.set(args),
    setExpression: ({ expression, ...rest }: Dap.SetExpressionArguments) =>
      this.#launched.variables.set({ ...rest, name: expression }),
    evaluate: (args: Dap.EvaluateArguments) => this.#launched.console.evaluate(args),
    completions: (args: Dap.CompletionsArguments) => this.#launched.console.complete(args),
    readMemory: (args: Dap.ReadMemoryArguments) =>
      readMemory(this.#launched.debuggee.session, args),
    writeMemory: (args: Dap.WriteMemoryArguments) =>
      this.#launched.debuggee.change((session) => writeMemory(session, args)),
    disassemble: (args: Dap.DisassembleArguments) =>
      disassemble(this.#launched.debuggee.session, this.#client, args),
  };

  /** Serves until the client disconnects or closes the input. */
  async serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): Promise<void> {
    const finished = new Promise<void>((resolve) => (this.#finish = resolve));
    const finishAfterQueue = (): void => void this.#queue.then(this.#finish);
    input.on('end', finishAfterQueue);
    output.on('error', this.#finish);
    this.on('close', finishAfterQueue);
    this.on('error', ({ body }: Dap.Event) => printError(`oisc dap: ${body}\n`));
    this.start(input, output);
    await finished;
    await new Promise((resolve) => output.write('', resolve));
  }

  protected override dispatchRequest(request: Dap.Request): void {
    this.#queue = this.#queue.then(async () => {
      const answered = this.#answer(request);
      // A console command may run for ever, and the request that ends it must not wait behind it.
      if (request.command !== 'evaluate') await answered;
    });
  }

  async #answer(request: Dap.Request): Promise<void> {
    const { command, seq } = request;
    const response: Dap.Response = new Response(request);
    try {
      if (!Object.hasOwn(this.#handlers, command)) fail(`there is no request '${command}'`);
      const body = this.#handlers[command]((request.arguments ?? {}) as never);
      if (command === 'evaluate' && body instanceof Promise) this.#consoleRequest = seq;
      response.body = await body;
    } catch (error) {
      const message = this.#client.describeError(error);
      // Braces in the format would be taken for variables, so the text goes in one.
      const details = { id: 1, format: '{text}', variables: { text: message } };
      Object.assign(response, { success: false, message, body: { error: details } });
    }
    if (this.#consoleRequest === seq) this.#consoleRequest = undefined;
    this.sendResponse(response);
    if (command === 'initialize') this.#client.send('initialized');
    if (command === 'disconnect') this.#finish();
  }

  get #launched(): Launched {
    return this.#current ?? fail('no program has been launched');
  }

  async #launch(args: LaunchArguments): Promise<void> {
    if (this.#current) fail('a program has been launched already');
    const client = this.#client;
    try {
      const { program, options } = await loadLaunched(args);
      client.report([...program.warnings, ...(program.notes ?? [])]);
      client.hasSourcesOnDisk = !program.byteAt;
      const debuggee = new Debuggee(program, options, args, client, this.#breakpoints);
      const variables = new Variables(debuggee);
      this.#current = {
        debuggee,
        variables,
        console: new DebugConsole(debuggee, variables, client),
      };
      if (!args.noDebug) this.#breakpoints.attach(debuggee.session);
      if (this.#isConfigured) debuggee.begin();
    } catch (error) {
      if (error instanceof DiagnosticError) client.report(error.diagnostics);
      throw error;
    }
  }

  #move(motion: Motion, { granularity }: { granularity?: Dap.SteppingGranularity } = {}): void {
    this.#launched.debuggee.move(motion, granularity === 'instruction');
  }
}
