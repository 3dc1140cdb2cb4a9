// Paths of included files. The core cannot ask which system it runs on, and sources travel between
// systems, so `\` parts folders everywhere, as `/` does. Results use `/`, which Windows accepts.

/** One spelling for each file, so that an include cycle or `#pragma once` knows it again. */
export function normalisePath(path: string): string {
  const plain = path.replaceAll('\\', '/');
  // Two slashes start the name of a Windows server.
  const root = /^(?:[A-Za-z]:)?\/{0,2}/.exec(plain)![0];
  const parts: string[] = [];
  for (const part of plain.slice(root.length).split('/')) {
    if (part === '..' && (parts.at(-1) ?? '..') !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return root + parts.join('/');
}

/** The folder that holds a file: `sub/` for `sub\main.oisc`, and nothing for `main.oisc`. */
export function folderOf(path: string): string {
  const plain = path.replaceAll('\\', '/');
  return /^.*\/|^[A-Za-z]:|/s.exec(plain)![0];
}

/** A file's name without its folder. */
export function baseNameOf(path: string): string {
  return path.slice(folderOf(path).length);
}

export function isAbsolutePath(path: string): boolean {
  return /^(?:[/\\]|[A-Za-z]:)/.test(path);
}

/** Where `name` leads from `folder`, normalised. An empty folder is the working one. */
export function resolvePath(folder: string, name: string): string {
  if (isAbsolutePath(name)) return normalisePath(name);
  return normalisePath(
    /(?:^|[/\\]|^[A-Za-z]:)$/.test(folder) ? folder + name : `${folder}/${name}`,
  );
}
