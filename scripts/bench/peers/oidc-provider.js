// oidc-provider as it comes: its memory store, opaque access tokens, and its own sign-in pages.
import { generateKeyPairSync } from 'node:crypto';
// @ts-expect-error -- the package has no types
import Provider from 'oidc-provider';
import { CLIENT_SECRET, REDIRECT_URI } from '../client.js';

const port = Number(process.argv[2]);
const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
new Provider(`http://127.0.0.1:${port}`, {
  clients: [{ client_id: 'app-0', client_secret: CLIENT_SECRET, redirect_uris: [REDIRECT_URI] }],
  jwks: { keys: [privateKey.export({ format: 'jwk' })] },
}).listen(port, '127.0.0.1', () => console.log('listening'));
