// Puts the manual into the site, at manual/. Its pages are static, and load none of the playground.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildManual } from './pages.js';

const FONT = '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2';
const STYLE_SHEETS = ['src/styles/base.css', 'src/styles/code.css', 'manual/manual.css'];

async function manualFiles(playgroundFolder) {
  const path = (name) => join(playgroundFolder, name);
  const styles = STYLE_SHEETS.map((name) => readFileSync(path(name), 'utf8')).join('\n');
  return new Map([
    ...(await buildManual(path('..'))),
    ['manual.css', styles.replace(FONT, 'inter.woff2')],
    ['manual.js', readFileSync(path('manual/manual.js'))],
    ['logo.svg', readFileSync(path('src/logo.svg'))],
    ['inter.woff2', readFileSync(createRequire(path('index.html')).resolve(FONT))],
  ]);
}

export function manual() {
  let folder;
  return {
    name: 'manual',
    configResolved: ({ root }) => void (folder = root),
    async generateBundle() {
      for (const [name, source] of await manualFiles(folder)) {
        this.emitFile({ type: 'asset', fileName: `manual/${name}`, source });
      }
    },
    /** Vite's own server builds it afresh for each page, so that a reload shows an edit. */
    configureServer({ middlewares }) {
      let files;
      middlewares.use('/manual/', async ({ url }, response, next) => {
        const name = url.slice(1) || 'index.html';
        if (!files || name.endsWith('.html')) files = await manualFiles(folder);
        if (!files.has(name)) return next();
        if (name.endsWith('.svg')) response.setHeader('Content-Type', 'image/svg+xml');
        response.end(files.get(name));
      });
    },
  };
}
