// A host that only serves files. JavaScript, since Playwright also starts it as a process of its own.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

export const BUILT_SITE = join(import.meta.dirname, '../../dist/site');

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

/**
 * `sites` maps paths to folders, the deepest first, and may be changed while the host runs.
 * `missing` is what a URL with no file gets: 404.html, index.html with status 200, or a bare 404.
 */
export async function startStaticHost({ sites, missing = '404.html', port = 0 }) {
  const server = createServer(async (request, response) => {
    if (request.method !== 'GET') return response.writeHead(405).end();
    const { pathname } = new URL(request.url, 'http://localhost');
    const [path, folder] = Object.entries(sites).find(([each]) => `${pathname}/`.startsWith(each)) ?? [];
    const send = async (status, name) => {
      const body = await readFile(join(folder, name));
      // Ten minutes, as on GitHub Pages: long enough for a stale file to show.
      const headers = {
        'content-type': TYPES[extname(name)] ?? 'text/plain',
        'cache-control': 'max-age=600',
      };
      response.writeHead(status, headers).end(body);
    };
    await send(200, pathname.slice(path?.length) || 'index.html')
      .catch(() => send(missing === 'index.html' ? 200 : 404, missing))
      .catch(() => response.writeHead(404).end('Not found'));
  }).listen(port, 'localhost');
  await once(server, 'listening');
  return {
    origin: `http://localhost:${server.address().port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
