import { once } from 'node:events';
import { join } from 'node:path';
import express from 'express';
import { build } from 'vite';

const PAGE = '<!doctype html><title>SPA</title><main></main><script type="module" src="/spa.js"></script>';

/** Bundles spa.jsx in memory, and serves it. */
export async function startSpa({ port, tenantUrl }) {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    define: { 'import.meta.env.AUTHORITY': JSON.stringify(`${tenantUrl}/oidc/2`) },
    build: { write: false, rolldownOptions: { input: join(import.meta.dirname, 'spa.jsx') } },
  });
  const server = express()
    .get('/', (_, response) => response.send(PAGE))
    .get('/spa.js', (_, response) => response.type('js').send(output[0].code))
    .listen(port, '127.0.0.1');
  await once(server, 'listening');
  return server;
}
