// Each server runs in a process of its own, on loopback.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { freePort } from '../free-port.js';
import { round, send } from './client.js';

/**
 * @import { Endpoints, Visitor } from './client.js'
 * @import { Contender } from './contenders.js'
 * @typedef {{ origin: string, endpoints: Endpoints, readyMs: number, megabytes(): number, stop(): Promise<unknown> }} Started
 * @typedef {Started & { visitors: Visitor[] }} Server
 */

/**
 * A server is ready when it has answered for its JWKS, so that loading its key counts.
 * @type {(contender: Contender) => Promise<Started>}
 */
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
  await send(endpoints.jwks);
  return {
    origin,
    endpoints,
    readyMs: performance.now() - began,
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
  const keys = createLocalJWKSet(JSON.parse((await send(server.endpoints.jwks)).body));
  for (const visitor of visitors) await jwtVerify(await round(server.endpoints, visitor), keys);
  return { ...server, visitors };
}
