// One page of Markdown as HTML, with coloured listings that open in the playground.
import { highlightCode, tagHighlighter } from '@lezer/highlight';
import { Marked, Renderer } from 'marked';
import { fileTypeOf } from '../../src/program/file-types.ts';
import { assemblyLanguage, CODE_CLASSES, cLanguage } from '../src/editor/languages.ts';
import { settingsOf } from '../src/work/command-line.ts';
import { newDocument } from '../src/work/document.ts';
import { encodeExerciseLink, encodeLink } from '../src/work/link.ts';
import { escapeHtml } from './template.js';

const ASSEMBLY = assemblyLanguage(['subleq', 'data']);
const HIGHLIGHTER = tagHighlighter(CODE_CLASSES);
/** A listing that needs another file would open with an error. */
const INCLUDES_A_FILE = /^\s*(\.include\s+(?!"?lib\b)|#\s*include\s*")/m;
const COMMAND = /\boisc [a-z]+ [^|;>\n]*/g;
const NEEDS_THE_COMMAND_LINE = / --(key|join|limit) | -m \S+\.m?js\b/;

/** `resolveLink` gives the site's address for a relative link, or undefined to leave only its text. */
export async function renderMarkdown(markdown, resolveLink) {
  const marked = new Marked();
  const tokens = marked.lexer(markdown);
  const sections = sectionsOf(tokens);
  const listings = [];
  void marked.walkTokens(tokens, (token) => {
    if (token.type === 'code') listings.push(token);
  });
  const links = await Promise.all(listings.map(playgroundLinkTo));

  const resolve = (href) => (/^(#|https?:)/.test(href) ? href : resolveLink(href));
  const renderer = {
    heading(token) {
      const { id } = sections.find((section) => section.token === token) ?? { id: '' };
      const tag = `h${token.depth}`;
      return `<${tag} id="${id}">${this.parser.parseInline(token.tokens)}</${tag}>\n`;
    },
    link(token) {
      const href = resolve(token.href);
      if (href === undefined) return this.parser.parseInline(token.tokens);
      return Renderer.prototype.link.call(this, { ...token, href });
    },
    image(token) {
      const href = resolveLink(token.href);
      if (href === undefined) return escapeHtml(token.text);
      return Renderer.prototype.image.call(this, { ...token, href });
    },
    table(token) {
      return `<div class="table">${Renderer.prototype.table.call(this, token)}</div>\n`;
    },
    code: (token) => listingHtml(token, links[listings.indexOf(token)]),
    // Comments mark generated tables. Anything else that looks like a tag is meant as text.
    html: ({ text }) => escapeHtml(text.replaceAll(/<!--[^]*?-->/g, '')),
  };
  const html = marked.use({ renderer }).parser(tokens);
  return { title: sections.at(0)?.heading ?? '', sections, html };
}

/** Each heading with the text under it. Its id is the one that GitHub gives, which links rely on. */
function sectionsOf(tokens) {
  const sections = [];
  for (const token of tokens) {
    if (token.type === 'heading') {
      const heading = plainTextOf(token);
      const slug = heading
        .toLowerCase()
        .replaceAll(/[^\p{L}\p{N}_ -]/gu, '')
        .replaceAll(' ', '-');
      const earlier = sections.filter((section) => section.slug === slug).length;
      const id = earlier === 0 ? slug : `${slug}-${earlier}`;
      sections.push({ token, depth: token.depth, heading, slug, id, text: '' });
    } else if (sections.length > 0 && token.type !== 'html') {
      sections.at(-1).text += `${plainTextOf(token).replaceAll(/\s+/g, ' ')} `;
    }
  }
  return sections;
}

function plainTextOf({ tokens, items, header, rows, text = '' }) {
  const blocks = items ?? (rows && [header, ...rows].flat());
  return blocks?.map(plainTextOf).join(' ') ?? tokens?.map(plainTextOf).join('') ?? text;
}

/** A fence such as ```` ```c file=squares.c ```` names its language, and the file to save it as. */
function fenceOf({ lang = '' }) {
  return { language: lang.split(' ')[0], fileName: /\bfile=(\S+)/.exec(lang)?.[1] };
}

function languageOf(fileName) {
  const { kind, machine } = fileTypeOf(fileName);
  if (kind === 'c') return cLanguage;
  return kind === 'source' || (kind === 'either' && machine) ? ASSEMBLY : undefined;
}

/** The listing opens with the settings of the first command below it that names its file. */
async function playgroundLinkTo(token, at, listings) {
  const { fileName = '' } = fenceOf(token);
  const text = `${token.text}\n`;
  if (fileName.endsWith('.toml')) return encodeExerciseLink(text);
  if (!languageOf(fileName) || INCLUDES_A_FILE.test(text)) return undefined;
  const commands = listings.slice(at).flatMap((each) => each.text.match(COMMAND) ?? []);
  const command = commands.find((each) => each.split(/\s+/).includes(fileName)) ?? '';
  // C that no command of ours is given is for another compiler.
  if (command === '' && languageOf(fileName) === cLanguage) return undefined;
  if (NEEDS_THE_COMMAND_LINE.test(command)) return undefined;
  return encodeLink({ ...newDocument(fileName, text), ...settingsOf(command.split(/\s+/)) });
}

function listingHtml(token, fragment) {
  const { language, fileName } = fenceOf(token);
  const code = `<pre tabindex="0"><code>${coloured(token.text, language)}</code></pre>`;
  if (!fileName) return `<figure>${code}</figure>\n`;
  const open = fragment ? `<a href="../index.html${fragment}">Open in the playground</a>` : '';
  return `<figure><figcaption>${escapeHtml(fileName)}${open}</figcaption>${code}</figure>\n`;
}

function coloured(text, languageName) {
  if (languageName === 'console') {
    return escapeHtml(text).replaceAll(/^\$ .*/gm, (command) => `<b>${command}</b>`);
  }
  const language = languageOf(`.${languageName}`);
  if (!language) return escapeHtml(text);
  let html = '';
  const add = (piece, classes) => {
    html += classes ? `<span class="${classes}">${escapeHtml(piece)}</span>` : escapeHtml(piece);
  };
  highlightCode(text, language.parser.parse(text), HIGHLIGHTER, add, () => add('\n'));
  return html;
}
