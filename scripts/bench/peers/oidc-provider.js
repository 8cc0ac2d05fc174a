// oidc-provider as it comes: its memory store, opaque access tokens, and its own sign-in pages.
import { readFileSync } from 'node:fs';
// @ts-expect-error -- the package has no types
import Provider from 'oidc-provider';
import { CLIENT_SECRET, REDIRECT_URI } from '../client.js';

const [port, keyFile = ''] = process.argv.slice(2);
new Provider(`http://127.0.0.1:${port}`, {
  clients: [{ client_id: 'app-0', client_secret: CLIENT_SECRET, redirect_uris: [REDIRECT_URI] }],
  jwks: { keys: [JSON.parse(readFileSync(keyFile, 'utf8'))] },
}).listen(Number(port), '127.0.0.1', () => console.log('listening'));
