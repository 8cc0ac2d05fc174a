// The least that a round can cost: no check, no state, and one RS256 signature.
import { createPrivateKey, createPublicKey, sign } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const [port, keyFile = ''] = process.argv.slice(2);
const key = createPrivateKey({ key: JSON.parse(readFileSync(keyFile, 'utf8')), format: 'jwk' });
/** @type {(value: object) => string} */
const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

createServer((request, response) => {
  if (request.url === '/jwks') {
    response.end(JSON.stringify({ keys: [createPublicKey(key).export({ format: 'jwk' })] }));
  } else if (request.method === 'GET') {
    response.writeHead(302, { location: '/callback?code=code' }).end();
  } else {
    const content = `${encode({ alg: 'RS256' })}.${encode({ sub: 'user', iat: Math.floor(Date.now() / 1000) })}`;
    request.resume();
    sign('sha256', Buffer.from(content), key, (_, signature) =>
      response.end(JSON.stringify({ id_token: `${content}.${signature.toString('base64url')}` })),
    );
  }
}).listen(Number(port), '127.0.0.1', () => console.log('listening'));
