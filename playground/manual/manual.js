// The one script of the manual's pages: the playground's theme, and the search box.
const MAX_RESULTS = 25;
const CONTEXT_LETTERS = 90;

try {
  const { value } = JSON.parse(localStorage.getItem('oisc:setting:theme'));
  document.documentElement.dataset.theme = value;
} catch {
  // With no setting, the page follows the system.
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The sections that have every word. A word in a heading counts for more than any in the text. */
function search(sections, words) {
  const timesIn = (text, word) => text.toLowerCase().split(word).length - 1;
  const scoreOf = ({ page, heading, text }, word) =>
    10 * timesIn(heading, word) + timesIn(page, word) + Math.min(5, timesIn(text, word));
  return sections
    .map((section) => ({ section, scores: words.map((word) => scoreOf(section, word)) }))
    .filter(({ scores }) => !scores.includes(0))
    .map(({ section, scores }) => ({ section, score: scores.reduce((a, b) => a + b) }))
    .toSorted((a, b) => b.score - a.score)
    .slice(0, MAX_RESULTS)
    .map(({ section }) => section);
}

function resultFor({ href, page, heading, text }, word) {
  const at = text.toLowerCase().indexOf(word);
  const [start, end] = at < 0 ? [0, 0] : [at, at + word.length];
  const before = text.slice(Math.max(0, start - CONTEXT_LETTERS), start);
  const excerpt = [
    start > CONTEXT_LETTERS ? before.replace(/^\S*/, '…') : before,
    element('mark', {}, text.slice(start, end)),
    text.slice(end, end + CONTEXT_LETTERS).replace(/\s\S+$/, ' …'),
  ];
  const title = heading === page ? page : `${page} › ${heading}`;
  return element('a', { href }, element('b', {}, title), element('span', {}, ...excerpt));
}

addEventListener('DOMContentLoaded', () => {
  const field = document.querySelector('input[type=search]');
  const results = document.querySelector('.results');
  let index;
  async function showResults() {
    const sections = await (index ??= fetch('search.json').then((response) => response.json()));
    const words = field.value.toLowerCase().split(/\s+/).filter(Boolean);
    results.hidden = words.length === 0;
    if (results.hidden) return;
    const found = search(sections, words).map((section) => resultFor(section, words[0]));
    results.replaceChildren(...(found.length > 0 ? found : ['Nothing matches.']));
    scrollTo(0, 0);
  }
  field.addEventListener('input', showResults);
  // A result may be on this very page, which the browser then does not load again.
  addEventListener('click', ({ target }) => {
    if (!target.closest('a')) return;
    field.value = '';
    results.hidden = true;
  });
});
