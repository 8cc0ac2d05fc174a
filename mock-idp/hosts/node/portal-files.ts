import { existsSync, readFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import { packageFile } from './package-files.ts';

/** Serves the built portal under the public URL's path, with its index page for every route. */
export function portalFiles(publicUrl?: string): RequestListener {
  const folder = packageFile('dist/portal');
  const indexFile = join(folder, 'index.html');
  if (!existsSync(indexFile))
    return (_request, response) =>
      response.writeHead(404).end('The portal is not built. Run "npm run build".\n');

  const prefix = publicUrl ? new URL(publicUrl).pathname.replace(/\/$/, '') : '';
  // The build names its files relative to the root, and a route may be at any depth.
  const index = readFileSync(indexFile, 'utf8').replaceAll('="./', () => `="${prefix}/`);
  const files = sirv(folder, { etag: true, extensions: [] });
  return (request, response) => {
    // sirv throws on a range that ends before it starts, and no file here is large enough to need one.
    delete request.headers.range;
    // A proxy may or may not strip the path.
    if (request.url?.startsWith(`${prefix}/`)) request.url = request.url.slice(prefix.length);
    const path = request.url?.replace(/\?.*/s, '') ?? '/';
    if (path !== '/index.html' && path !== prefix && /\.\w+$/.test(path)) return files(request, response);
    response.writeHead(200, {
      'content-type': 'text/html; charset=utf-8',
      'cache-control': 'no-cache',
      'x-content-type-options': 'nosniff',
      // The rest of the Content Security Policy is in the page's <meta>, which cannot hold this directive.
      'content-security-policy': "frame-ancestors 'none'",
    });
    response.end(index);
  };
}
