// The least that a sign-in can cost: no check, no state, one new key, and two RS256 signatures in each round.
import { generateKeyPairSync, sign } from 'node:crypto';
import { createServer } from 'node:http';
import { promisify } from 'node:util';

const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const signInPool = promisify(sign);
/** @type {(value: object) => string} */
const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

/** @type {() => Promise<string>} */
async function token() {
  const content = `${encode({ alg: 'RS256' })}.${encode({ sub: 'user', iat: Math.floor(Date.now() / 1000) })}`;
  return `${content}.${(await signInPool('sha256', Buffer.from(content), privateKey)).toString('base64url')}`;
}

createServer(async (request, response) => {
  if (request.url === '/jwks') {
    response.end(JSON.stringify({ keys: [publicKey.export({ format: 'jwk' })] }));
  } else if (request.method === 'GET') {
    response.writeHead(302, { location: 'http://127.0.0.1:8080/callback?code=code' }).end();
  } else {
    request.resume();
    response.end(JSON.stringify({ access_token: await token(), id_token: await token() }));
  }
}).listen(Number(process.argv[2]), '127.0.0.1', () => console.log('listening'));
