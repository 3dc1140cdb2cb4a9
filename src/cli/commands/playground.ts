import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { fail } from '../../diagnostics/diagnostic.ts';
import { builtPath } from '../io/files.ts';
import { print } from '../io/streams.ts';

const LOOPBACK = '127.0.0.1';
/** Browsers keep saved work by port, so the default is the same every time. */
const DEFAULT_PORT = 8009;

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

export function define(command: Command): void {
  command
    .option('-p, --port <number>', 'the port; 0 takes any that is free', parsePort, DEFAULT_PORT)
    .addHelpText('after', '\nOnly this computer can reach it. The browser keeps your work by port.')
    .action(async ({ port }: { port: number }) => {
      const server = createServer(answerFrom(readSite(builtPath('playground'))));
      // Ctrl-C is how a server is meant to end, so the status is 0.
      const stopped = new Promise((resolve) => process.once('SIGINT', resolve));
      const url = `http://${LOOPBACK}:${await listen(server, port)}/`;
      print(`The playground is at ${url}\nPress Ctrl-C to stop.\n`);
      await stopped;
    });
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 to 65535.');
}

/** The whole site, by path. A request can only name one of these, so it never reaches the disk. */
function readSite(folder: string): Map<string, Buffer> {
  if (!existsSync(join(folder, 'index.html'))) {
    fail('the playground has not been built', { hint: "run 'npm run build'" });
  }
  return new Map(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [`/${path.replaceAll(sep, '/')}`, readFileSync(join(folder, path))]),
  );
}

function answerFrom(site: ReadonlyMap<string, Buffer>): RequestListener {
  return ({ method, url = '' }, response) => {
    const path = url.split('?')[0].replace(/\/$/, '/index.html');
    const file = site.get(path);
    response.setHeader('X-Content-Type-Options', 'nosniff');
    if (method !== 'GET' && method !== 'HEAD') {
      response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    } else if (!file) {
      response.writeHead(404, { 'Content-Type': CONTENT_TYPES['.txt'] }).end('Not found\n');
    } else {
      response.writeHead(200, {
        'Content-Type': CONTENT_TYPES[extname(path)] ?? 'application/octet-stream',
        'Content-Length': file.length,
        // The name of an asset holds a hash of its content.
        'Cache-Control': path.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
      });
      response.end(file);
    }
  };
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await new Promise<void>((resolve, reject) => {
      server.once('error', reject).listen(port, LOOPBACK, resolve);
    });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const problem = code === 'EADDRINUSE' ? 'is in use' : `cannot be used: ${message}`;
    fail(`port ${port} ${problem}`, { hint: "choose another with '--port'" });
  }
  return (server.address() as AddressInfo).port;
}
