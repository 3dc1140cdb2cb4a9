import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { defineConfig } from 'vite';
import { manual } from './manual/plugin.js';

// The engine builds its interpreter with `new Function`, and its JIT compiles WebAssembly.
// The editor writes its styles into the page.
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'unsafe-eval' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** In the page itself, so that it holds on any host. Vite's own server needs more than it allows. */
const contentSecurityPolicy = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY } },
  ],
};

/** Vite gathers the licences of scripts, but not of what a style sheet brings in. */
const fontLicense = {
  name: 'font-license',
  generateBundle() {
    const { resolve } = createRequire(import.meta.url);
    const source = readFileSync(resolve('@fontsource-variable/inter/LICENSE'), 'utf8');
    this.emitFile({ type: 'asset', fileName: 'font-license.txt', source });
  },
};

export default defineConfig({
  base: './',
  plugins: [contentSecurityPolicy, fontLicense, manual()],
  worker: { format: 'es' },
  build: {
    outDir: '../dist/playground',
    emptyOutDir: true,
    target: 'es2023',
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 800,
    // Most of a build is the worker and the manual, which is no cause for a warning.
    rolldownOptions: { checks: { pluginTimings: false } },
    license: { fileName: 'licenses.txt' },
  },
});
