// Preferences, and what was open last. The manual's pages read the theme from here too.
import { browserStorage } from './storage.ts';

const SETTING = 'oisc:setting:';

type Name = 'file' | 'lesson' | 'theme' | 'input';

/** Empty when it has not been set. */
export function setting(name: Name): string {
  const value = browserStorage.read(SETTING + name)?.value;
  return typeof value === 'string' ? value : '';
}

export function saveSetting(name: Name, value: string): void {
  browserStorage.write(SETTING + name, { value });
}
