import type { JSX } from 'preact';

/** Strokes on a grid of 20 by 20. */
const PATHS = {
  play: 'M6.5 4.5v11l9-5.5z',
  pause: 'M6 4.5h1.5v11H6zM12.5 4.5H14v11h-1.5z',
  step: 'M5 5.5v9l7-4.5zM15 5v10',
  back: 'M15 5.5v9L8 10zM5 5v10',
  rewind: 'M10 6v8l-6.5-4zM17 6v8l-6.5-4z',
  over: 'M3.5 11.5a6.6 6.6 0 0 1 12.5-2M16.5 5.5v4.5H12M10 15h.01',
  into: 'M10 3.5v8M6.5 8.5L10 12l3.5-3.5M10 16h.01',
  restart: 'M4.3 8A6 6 0 1 1 4.5 12.5M4 4v4h4',
  close: 'M5.5 5.5l9 9M14.5 5.5l-9 9',
  check: 'M4.5 10.5l4 4 7-8.5',
  enlarge: 'M11.5 4.5h4v4M15.5 4.5l-4 4M8.5 15.5h-4v-4M4.5 15.5l4-4',
  plus: 'M10 4.5v11M4.5 10h11',
  minus: 'M4.5 10h11',
  fit: 'M4 8V4h4M12 4h4v4M16 12v4h-4M8 16H4v-4',
  folder: 'M3 15.5v-11h5l1.5 2H17v9z',
  download: 'M10 3.5v9M6 9l4 4 4-4M4 16.5h12',
  link: 'M8 12l4-4M9 5.5l1-1a3.9 3.9 0 0 1 5.5 5.5l-1 1M11 14.5l-1 1A3.9 3.9 0 0 1 4.5 10l1-1',
  theme: 'M16.5 11.5A6.7 6.7 0 1 1 8.5 3.5a6 6 0 0 0 8 8z',
  help: 'M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15M7.8 8a2.2 2.2 0 1 1 3.2 2c-.6.3-1 .7-1 1.3M10 14h.01',
  options: 'M3.5 6.5h7M14.5 6.5h2M3.5 13.5h2M9.5 13.5h7M12.5 4.5v4M7.5 11.5v4',
  trash: 'M4 6h12M8 6V3.5h4V6M5.5 6l.7 10.5h7.6L14.5 6',
  book: 'M10 5.5C8.5 4.3 6 4 3 4.3V15c3-.3 5.5 0 7 1.2 1.5-1.2 4-1.5 7-1.2V4.3c-3-.3-5.5 0-7 1.2v10.7',
  course: 'M10 4l8 4-8 4-8-4zM5.5 10v4c2.5 2 6.5 2 9 0v-4',
  star: 'M10 2.5l2.3 4.9 5.3.7-3.9 3.7 1 5.3-4.7-2.6-4.7 2.6 1-5.3L2.4 8.1l5.3-.7z',
  circle: 'M10 6a4 4 0 1 0 0 8 4 4 0 0 0 0-8',
  up: 'M5.5 12.5L10 8l4.5 4.5',
  down: 'M5.5 8l4.5 4.5L14.5 8',
  arrow: 'M4 10h12M12 6l4 4-4 4',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
