// The frame around each page of the manual.

const POLICY =
  "default-src 'self'; base-uri 'none'; form-action 'none'; style-src 'self' 'unsafe-inline'";

export function escapeHtml(text) {
  return text.replaceAll(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** `contents` are the pages that the side bar lists, of which the first is the front page. */
export function pageHtml(page, contents) {
  const titleOf = (each) => (each === contents[0] ? 'Introduction' : each.title);
  const linkTo = (each, attributes = '') =>
    `<a href="${each.name}"${attributes}>${escapeHtml(titleOf(each))}</a>`;
  const sections = page.sections
    .filter(({ depth }) => depth === 2)
    .map(({ id, heading }) => `<li><a href="#${id}">${escapeHtml(heading)}</a></li>`);
  const entries = contents.map((each) =>
    each === page
      ? `<li>${linkTo(each, ' aria-current="page"')}<ul>${sections.join('')}</ul></li>`
      : `<li>${linkTo(each)}</li>`,
  );
  const at = contents.indexOf(page);
  const neighbours = at < 0 ? {} : { prev: contents[at - 1], next: contents[at + 1] };
  const onwards = Object.entries(neighbours).flatMap(([relation, each]) =>
    each ? linkTo(each, ` rel="${relation}"`) : [],
  );

  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeHtml(titleOf(page))} · oisc manual</title>
<link rel="icon" href="logo.svg">
<link rel="stylesheet" href="manual.css">
<script src="manual.js"></script>
</head>
<body>
<header>
<a class="home" href="index.html"><img src="logo.svg" alt=""><span>oisc <em>manual</em></span></a>
<input type="search" aria-label="Search the manual" placeholder="Search">
<a class="jump" href="#contents">Contents</a>
<a class="playground" href="../index.html">Playground</a>
</header>
<main>
<section class="results" aria-label="Results" aria-live="polite" hidden></section>
<article>
${page.html}<footer>${onwards.join('')}</footer>
</article>
</main>
<nav id="contents" aria-label="Contents"><ul>${entries.join('\n')}</ul></nav>
</body>
</html>
`;
}
