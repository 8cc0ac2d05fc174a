import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { listen } from '../../node/listen.ts';

export const DISCOVERY = '/oidc/2/.well-known/openid-configuration';

/** A config with one tenant under `onelogin.test`, and one at a `base_url`. */
export const worldAt = (tenants = {}) => ({
  version: 1,
  domain: 'onelogin.test',
  tenants: {
    acme: {
      users: [{ username: 'ada', email: 'ada@acme.test' }],
      api_credentials: [{ client_id: 'id', client_secret: 'secret' }],
    },
    corp: { base_url: 'https://sso.corp.test' },
    ...tenants,
  },
});

/** Stands in for another host and for the user's own proxy. It answers everything itself, and lists it in `seen`. */
export async function outsideServer() {
  const seen: string[] = [];
  const note = ({ method, url, headers }) =>
    seen.push(`${method} ${url} ${atob(headers['proxy-authorization']?.slice(6) ?? '')}`.trim());
  const server = createServer((request, response) => (note(request), response.end('outside')));
  server.on('connect', (request, socket) => {
    note(request);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    server.emit('connection', socket);
  });
  const { port, close } = await listen(() => server, '127.0.0.1', 0);
  onTestFinished(close);
  return { url: `http://127.0.0.1:${port}`, port, seen };
}
