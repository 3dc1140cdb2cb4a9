// The manual as web pages. It starts from README.md and docs/, and follows their links: a picture is
// copied, and a file or folder of examples/ or stdlib/ becomes a page too. So the site needs no list
// of pages, and has no link that leads nowhere.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { renderMarkdown } from './markdown.js';
import { pageHtml } from './template.js';

const PICTURE = /\.(png|svg|jpg|gif)$/;
const SHOWN_AS_A_LISTING = /^((examples|stdlib)(\/|$)|LICENSE$)/;

/** The files of the site's `manual/` folder, by name. */
export async function buildManual(root) {
  const read = (path) => readFileSync(join(root, path), 'utf8').replaceAll('\r\n', '\n');
  const chapters = chaptersIn(root, read('README.md'));
  // A set is iterated in the order of insertion, also while it grows.
  const wanted = new Set(chapters);
  const files = new Map();
  const pages = new Map();

  for (const path of wanted) {
    if (PICTURE.test(path)) {
      files.set(siteNameOf(path), readFileSync(join(root, path)));
      continue;
    }
    const resolveLink = (href) => {
      const [relative, fragment] = href.split(/(?=#)/);
      const target = posix.join(posix.dirname(path), decodeURI(relative)).replace(/\/$/, '');
      const isShown = chapters.includes(target) || SHOWN_AS_A_LISTING.test(target);
      const isInProject = !target.startsWith('..') && existsSync(join(root, target));
      if (!isInProject || !(isShown || PICTURE.test(target))) return undefined;
      wanted.add(target);
      return siteNameOf(target) + (fragment ?? '');
    };
    const markdown = path.endsWith('.md') ? read(path) : listingOf(root, path, read);
    pages.set(path, { name: siteNameOf(path), ...(await renderMarkdown(markdown, resolveLink)) });
  }

  const contents = chapters.map((path) => pages.get(path));
  for (const page of pages.values()) files.set(page.name, pageHtml(page, contents));
  files.set('search.json', JSON.stringify(contents.flatMap(searchEntriesOf)));
  return files;
}

/** The README, then the pages in the order of its table, then any that it leaves out. */
function chaptersIn(root, readme) {
  const all = readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`);
  const listed = [...readme.matchAll(/^\| *\[.*?\]\((docs\/[^)#]+)\)/gm)].map(([, path]) => path);
  return [...new Set(['README.md', ...listed.filter((path) => all.includes(path)), ...all])];
}

/** All are in one folder, so that every page reaches every other by its bare name. */
function siteNameOf(path) {
  if (path === 'README.md') return 'index.html';
  const flat = path.replace(/^docs\//, '').replaceAll('/', '-');
  return PICTURE.test(path) ? flat : `${flat.replace(/\.md$/, '')}.html`;
}

/** Markdown that shows a file, or lists a folder. */
function listingOf(root, path, read) {
  const name = posix.basename(path);
  const title = `# \`${path}\`\n\n`;
  if (statSync(join(root, path)).isDirectory()) {
    const entries = readdirSync(join(root, path)).filter((each) => !/\.(out|in|args)$/.test(each));
    return title + entries.map((each) => `- [\`${each}\`](${name}/${each})\n`).join('');
  }
  const label = path.startsWith('examples/') ? ` file=${name}` : '';
  return `${title}~~~~~${posix.extname(name).slice(1)}${label}\n${read(path).trimEnd()}\n~~~~~\n`;
}

function searchEntriesOf({ name, title, sections }) {
  return sections.map(({ id, heading, text }) => ({
    href: `${name}#${id}`,
    page: title,
    heading,
    text,
  }));
}
