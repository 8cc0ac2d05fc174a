import { readFileSync } from 'node:fs';
import { OAuth2Server } from 'oauth2-mock-server';

const [port, keyFile = ''] = process.argv.slice(2);
const server = new OAuth2Server();
await server.issuer.keys.add(JSON.parse(readFileSync(keyFile, 'utf8')));
await server.start(Number(port), '127.0.0.1');
console.log('listening');
