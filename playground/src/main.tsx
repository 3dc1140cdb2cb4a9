import { render } from 'preact';
import { App } from './app.tsx';
import { loadCourse } from './course/load.ts';
import './styles/index.css';
import { workspace } from './work/workspace.ts';

async function openExercise(task: string): Promise<void> {
  (await loadCourse()).openSharedExercise(task);
}

// An await here would never end for an exercise's link: the course's bundle waits for this one.
void workspace.start(openExercise).then(() => render(<App />, document.getElementById('app')!));
