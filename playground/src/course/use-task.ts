import { useMemo, useRef } from 'preact/hooks';
import { readTask, type Task } from '../../../src/exercises/task.ts';
import { TASK_FILE } from '../work/document.ts';

/** While its author's edit leaves a task broken, it shows as it last was. The worker tells of the mistake. */
export function useTask(toml: string): Task | undefined {
  const last = useRef<Task | undefined>(undefined);
  return useMemo(() => {
    try {
      return (last.current = readTask(toml, TASK_FILE));
    } catch {
      return last.current;
    }
  }, [toml]);
}
