import { existsSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import sirv from 'sirv';
import { packageFile } from './package-files.ts';

/** Serves the built portal, with its index page for every route. */
export function portalFiles(): RequestListener {
  const folder = packageFile('dist/portal');
  if (existsSync(folder)) return sirv(folder, { single: true, etag: true });
  return (_request, response) =>
    response.writeHead(404).end('The portal is not built. Run "npm run build".\n');
}
