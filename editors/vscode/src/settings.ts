// What the user's settings mean for the two servers. Nothing here touches VS Code.
import { resolve } from 'node:path';

/** The section `oisc` of the settings, where an empty string or null means that there is no choice. */
export interface Settings {
  readonly machine?: string;
  readonly wordSize?: number | 'unbounded' | null;
  readonly dialect?: string;
  readonly includePaths?: readonly string[];
}

export interface Workspace {
  /** Relative paths count from here. There is none when a lone file is open. */
  readonly folder: string | undefined;
  readonly isTrusted: boolean;
}

/** The same test as the command line's: anything else is the name of a built-in machine. */
function isDefinitionPath(machine: string): boolean {
  return /[/\\]|\.[cm]?[jt]s$/i.test(machine);
}

/** The choices that have been made, with full paths. A definition is code, so it needs trust. */
function choicesIn(settings: Settings, { folder = '', isTrusted }: Workspace): Settings {
  const { machine, wordSize, dialect, includePaths = [] } = settings;
  const definition = machine && isTrusted ? resolve(folder, machine) : undefined;
  return {
    machine: machine && isDefinitionPath(machine) ? definition : machine || undefined,
    wordSize: wordSize ?? undefined,
    dialect: dialect || undefined,
    includePaths: includePaths.map((path) => resolve(folder, path)),
  };
}

/** The language server loads a definition only from its command line, never from a setting. */
export function languageServerSetup(
  settings: Settings,
  workspace: Workspace,
): { args: string[]; options: Settings } {
  const { machine, ...rest } = choicesIn(settings, workspace);
  return machine && isDefinitionPath(machine)
    ? { args: ['lsp', '--stdio', '--machine', machine], options: rest }
    : { args: ['lsp', '--stdio'], options: { machine, ...rest } };
}

/** Fills in what a launch configuration leaves out. F5 without a launch.json gives an empty one. */
export function completeLaunch(
  launch: Readonly<Record<string, unknown>>,
  settings: Settings,
  workspace: Workspace,
): Record<string, unknown> {
  return {
    type: 'oisc',
    request: 'launch',
    name: 'oisc',
    program: '${file}',
    cwd: workspace.folder ?? '${fileDirname}',
    // The program's output and input are there.
    internalConsoleOptions: 'openOnSessionStart',
    ...choicesIn(settings, workspace),
    ...Object.fromEntries(Object.entries(launch).filter(([, value]) => value !== undefined)),
  };
}
