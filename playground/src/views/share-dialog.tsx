import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Dialog } from '../ui/controls.tsx';
import { notices } from '../ui/notices.tsx';
import type { Document } from '../work/document.ts';
import { encodeExerciseLink, encodeLink } from '../work/link.ts';

const LOOPBACK = /^(127(\.\d+){3}|\[::1\]|(.*\.)?localhost)$/;

interface Links {
  readonly program: string;
  readonly exercise?: string;
}

async function linksTo(open: Document): Promise<Links> {
  const [site] = location.href.split('#');
  return {
    program: site + (await encodeLink(open)),
    exercise: open.exercise && site + (await encodeExerciseLink(open.exercise.task)),
  };
}

export function ShareDialog({
  open,
  onClose,
}: {
  open: Document;
  onClose: () => void;
}): JSX.Element | null {
  const [links, setLinks] = useState<Links>();
  useEffect(() => {
    linksTo(open).then(setLinks, (error: unknown) => (notices.fail(error), onClose()));
  }, []);
  if (!links) return null;
  return (
    <Dialog title="Share" onClose={onClose}>
      {links.exercise ? (
        <>
          <p>
            <b>The exercise</b>, for students, with its starting code and none of your answer. The
            page does not show hidden cases, but they are in the link.
          </p>
          <Link label="Link to the exercise" link={links.exercise} />
          <p>
            <b>Your answer</b>, with the exercise, for someone to read and mark.
          </p>
        </>
      ) : (
        <p class="faint">
          The link holds the whole program, with its machine, breakpoints and watches. Nothing is
          uploaded, and opening it leaves the reader's own files alone.
        </p>
      )}
      <Link label={links.exercise ? 'Link to your answer' : 'Link'} link={links.program} />
      {LOOPBACK.test(location.hostname) && (
        <p class="caution">
          A link to {location.hostname} opens only on this computer. To send one to others,{' '}
          <a href="manual/playground.html#hosting-it" target="_blank">
            put the site on a web host
          </a>{' '}
          and share from there. Or download the program, and send the file.
        </p>
      )}
    </Dialog>
  );
}

function Link({ label, link }: { label: string; link: string }): JSX.Element {
  const [isCopied, setCopied] = useState(false);
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(link);
      setCopied(true);
    } catch {
      notices.fail('this browser does not let the page copy; select the link and copy it yourself');
    }
  }
  return (
    <div class="link">
      <input
        aria-label={label}
        readOnly
        value={link}
        onFocus={({ currentTarget }) => currentTarget.select()}
      />
      <button type="button" class="primary" autofocus onClick={() => void copy()}>
        {isCopied ? 'Copied' : 'Copy'}
      </button>
    </div>
  );
}
