// Each server runs in a process of its own, on loopback.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { freePort } from '../free-port.js';
import { signInByPages } from './browser.js';
import { round, send } from './client.js';

/**
 * @import { Endpoints, Visitor } from './client.js'
 * @import { Contender } from './contenders.js'
 * @typedef {{ name: string, origin: string, endpoints: Endpoints, began: number, megabytes(): number, stop(): Promise<unknown> }} Started
 * @typedef {Started & { visitors: Visitor[] }} Server
 */

/** @type {(contender: Omit<Contender, 'signIn'>) => Promise<Started>} */
export async function start({ name, command, paths }) {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const endpoints = {
    authorize: origin + paths.authorize,
    token: origin + paths.token,
    jwks: origin + paths.jwks,
  };
  const began = performance.now();
  const child = spawn(process.execPath, command(port), { env: { ...process.env, NODE_ENV: 'production' } });
  const ended = once(child, 'exit');
  const kill = () => void child.kill();
  process.once('exit', kill);
  let output = '';
  await new Promise((resolve, reject) => {
    child.stderr.on('data', (chunk) => (output += chunk));
    child.stdout.on('data', (chunk) => String(chunk).includes('listening') && resolve(undefined));
    void ended.then(() => reject(new Error(`${name} did not start. ${output}`)));
  });
  return {
    name,
    origin,
    endpoints,
    began,
    megabytes: () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) / 1024,
    stop() {
      process.off('exit', kill);
      kill();
      return ended;
    },
  };
}

/**
 * Starts a server, signs its visitors in, and checks that a round ends in a token that verifies.
 * @type {(contender: Contender) => Promise<Server>}
 */
export async function startSignedIn(contender) {
  const server = await start(contender);
  const visitors = await contender.signIn(server.origin, server.endpoints);
  const keys = await keysOf(server);
  for (const visitor of visitors) await jwtVerify(await round(server.endpoints, visitor), keys);
  return { ...server, visitors };
}

/**
 * The milliseconds from the start of the process to the first verified ID token.
 * @type {(contender: Omit<Contender, 'signIn'>) => Promise<number>}
 */
export async function timeFirstToken(contender) {
  const server = await start(contender);
  const { idToken } = await signInByPages(server.endpoints);
  await jwtVerify(idToken, await keysOf(server));
  const elapsed = performance.now() - server.began;
  await server.stop();
  return elapsed;
}

/** @type {(server: Started) => Promise<ReturnType<typeof createLocalJWKSet>>} */
const keysOf = async ({ endpoints }) => createLocalJWKSet(JSON.parse((await send(endpoints.jwks)).body));
