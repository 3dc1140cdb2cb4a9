import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { loadCourse } from '../course/load.ts';
import logo from '../logo.svg';
import { IconButton } from '../ui/controls.tsx';
import { Icon } from '../ui/icon.tsx';
import { useModule } from '../ui/on-demand.ts';
import { saveSetting, setting } from '../work/settings.ts';
import type { WorkspaceState } from '../work/workspace.ts';
import type { ProgramFacts } from '../worker/protocol.ts';
import { MachineChoice } from './machine-choice.tsx';

interface HeaderProps {
  readonly work: WorkspaceState;
  readonly program: ProgramFacts | undefined;
}

export function Header({ work, program }: HeaderProps): JSX.Element {
  const [dialog, setDialog] = useState<'open' | 'course' | 'download' | 'share' | 'help'>();
  const course = useModule(loadCourse, dialog === 'course');
  const dialogs = useModule(() => import('./dialogs.ts'), dialog !== undefined);
  const close = (): void => setDialog(undefined);
  return (
    <header class="top">
      <h1>
        <img src={logo} alt="" />
        <span>
          oisc <em>playground</em>
        </span>
      </h1>
      <MachineChoice open={work.document} program={program} />
      <nav aria-label="Files and help">
        <IconButton icon="course" label="Course" onClick={() => setDialog('course')}>
          Course
        </IconButton>
        <IconButton icon="folder" label="Open" onClick={() => setDialog('open')}>
          Open
        </IconButton>
        <IconButton icon="download" label="Download" onClick={() => setDialog('download')}>
          Download
        </IconButton>
        <IconButton icon="link" label="Share" onClick={() => setDialog('share')}>
          Share
        </IconButton>
        <a
          class="button quiet"
          href="manual/index.html"
          target="_blank"
          aria-label="Manual"
          title="Manual"
        >
          <Icon name="book" />
          <span>Manual</span>
        </a>
        <ThemeButton />
        <IconButton icon="help" label="Help" onClick={() => setDialog('help')} />
      </nav>
      {dialog === 'course' && course && <course.CourseDialog onClose={close} />}
      {dialogs && (
        <>
          {dialog === 'open' && <dialogs.OpenDialog openId={work.id} onClose={close} />}
          {dialog === 'download' && (
            <dialogs.DownloadDialog open={work.document} program={program} onClose={close} />
          )}
          {dialog === 'share' && <dialogs.ShareDialog open={work.document} onClose={close} />}
          {dialog === 'help' && <dialogs.HelpDialog onClose={close} />}
        </>
      )}
    </header>
  );
}

/** The page follows the system until it is asked for the opposite. */
function ThemeButton(): JSX.Element {
  const [theme, setTheme] = useState(() => setting('theme'));
  useLayoutEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
  function toggle(): void {
    const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
    const wanted = (theme || system) === 'dark' ? 'light' : 'dark';
    const next = wanted === system ? '' : wanted;
    saveSetting('theme', next);
    setTheme(next);
  }
  return <IconButton icon="theme" label="Light or dark" onClick={toggle} />;
}
