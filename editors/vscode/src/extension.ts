// The extension only connects VS Code to the toolchain that is packed with it: `oisc lsp` for editing,
// and `oisc dap` for running and debugging. Both run on VS Code's own Node, so nothing else need be
// installed.
import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { completeLaunch, languageServerSetup, type Settings, type Workspace } from './settings.ts';

/** C is not among them: its files are left to the user's C tools, except for debugging. */
const LANGUAGES = ['oisc', 'hsq'];
/** On the desktop, `process.execPath` is Electron, which this makes behave as Node. */
const AS_NODE = { ELECTRON_RUN_AS_NODE: '1' };

let server: LanguageServer | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const toolchain = context.asAbsolutePath('dist/toolchain/dist/oisc.cjs');
  const languageServer = (server = new LanguageServer(toolchain));
  const restart = (): Promise<void> => languageServer.restart();
  context.subscriptions.push(
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration('oisc')) void restart();
    }),
    vscode.commands.registerCommand('oisc.restartServer', restart),
    vscode.commands.registerCommand('oisc.debugFile', (file?: vscode.Uri) =>
      launchFile(file, { stopOnEntry: true }),
    ),
    vscode.commands.registerCommand('oisc.runFile', (file?: vscode.Uri) =>
      launchFile(file, { noDebug: true }),
    ),
    vscode.debug.registerDebugConfigurationProvider('oisc', {
      resolveDebugConfiguration: (folder, launch) =>
        completeLaunch(launch, settings(), workspaceOf(folder)) as vscode.DebugConfiguration,
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory('oisc', {
      createDebugAdapterDescriptor() {
        // VS Code asks for trust before it debugs. A launch may name a definition, so make sure.
        if (!vscode.workspace.isTrusted) throw new Error('Trust this workspace to run programs.');
        return new vscode.DebugAdapterExecutable(process.execPath, [toolchain, 'dap'], {
          env: AS_NODE,
        });
      },
    }),
  );
  void restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

class LanguageServer {
  readonly #toolchain: string;
  readonly #log = vscode.window.createOutputChannel('oisc', { log: true });
  #client: LanguageClient | undefined;
  /** Settings may change while the server is still starting, so restarts take turns. */
  #lastChange: Promise<void> = Promise.resolve();

  constructor(toolchain: string) {
    this.#toolchain = toolchain;
  }

  restart(): Promise<void> {
    // The client has shown the user why a start failed.
    return (this.#lastChange = this.stop().then(() => this.#start().catch(() => {})));
  }

  async stop(): Promise<void> {
    await this.#lastChange;
    if (this.#client?.isRunning()) await this.#client.dispose().catch(() => {});
  }

  async #start(): Promise<void> {
    const workspace = workspaceOf(vscode.workspace.workspaceFolders?.[0]);
    const { args, options } = languageServerSetup(settings(), workspace);
    this.#client = new LanguageClient(
      'oisc',
      {
        command: process.execPath,
        args: [this.#toolchain, ...args],
        options: { cwd: workspace.folder, env: { ...process.env, ...AS_NODE } },
      },
      {
        documentSelector: LANGUAGES.flatMap((language) =>
          ['file', 'untitled'].map((scheme) => ({ language, scheme })),
        ),
        outputChannel: this.#log,
        initializationOptions: options,
        // If the server asks for the settings, it gets them as they were vetted above.
        middleware: { workspace: { configuration: ({ items }) => items.map(() => options) } },
      },
    );
    await this.#client.start();
  }
}

async function launchFile(
  file = vscode.window.activeTextEditor?.document.uri,
  choices: object,
): Promise<void> {
  if (file?.scheme !== 'file')
    return void vscode.window.showErrorMessage('Open a program, and save it, to run it.');
  const launch = { type: 'oisc', request: 'launch', name: 'oisc', program: file.fsPath };
  const folder = vscode.workspace.getWorkspaceFolder(file);
  await vscode.debug.startDebugging(folder, { ...launch, ...choices });
}

function settings(): Settings {
  return vscode.workspace.getConfiguration().get('oisc', {});
}

function workspaceOf(folder: vscode.WorkspaceFolder | undefined): Workspace {
  return { folder: folder?.uri.fsPath, isTrusted: vscode.workspace.isTrusted };
}
