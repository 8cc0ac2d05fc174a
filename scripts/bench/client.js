// The load: one plain HTTP client, the same for every server.
import { createHash, randomBytes } from 'node:crypto';
import { Agent, request } from 'node:http';

export const REDIRECT_URI = 'http://127.0.0.1:8080/callback';
export const CLIENT_SECRET = 'bench-secret';
export const PASSWORD = 'bench-password';
export const CLIENTS = 8;

/**
 * @typedef {{ status?: number, headers: import('node:http').IncomingHttpHeaders, body: string }} Reply
 * @typedef {{ authorize: string, token: string, jwks: string }} Endpoints
 * @typedef {{ cookie: string, clientId: string }} Visitor
 */

const agent = new Agent({ keepAlive: true });

/** @type {(url: string, headers?: Record<string, string>, body?: string) => Promise<Reply>} */
export const send = (url, headers = {}, body = undefined) =>
  new Promise((resolve, reject) => {
    const options = { agent, headers, method: body === undefined ? 'GET' : 'POST' };
    request(url, options, (reply) => {
      let text = '';
      reply.setEncoding('utf8').on('data', (chunk) => (text += chunk));
      reply.on('end', () => resolve({ status: reply.statusCode, headers: reply.headers, body: text }));
    })
      .on('error', reject)
      .end(body);
  });

/** @type {(endpoints: Endpoints, clientId: string, verifier: string) => string} */
export function authorizeUrl({ authorize }, clientId, verifier) {
  const challenge = createHash('sha256').update(verifier).digest('base64url');
  return `${authorize}?response_type=code&scope=openid&client_id=${clientId}&redirect_uri=${encodeURIComponent(REDIRECT_URI)}&state=${challenge.slice(0, 16)}&nonce=${challenge.slice(16)}&code_challenge=${challenge}&code_challenge_method=S256`;
}

/**
 * An authorize request with a live session and PKCE, then the code's redemption. Gives the ID token.
 * @type {(endpoints: Endpoints, visitor: Visitor) => Promise<string>}
 */
export async function round(endpoints, { cookie, clientId }) {
  const verifier = randomBytes(32).toString('base64url');
  const { headers } = await send(authorizeUrl(endpoints, clientId, verifier), { cookie });
  return redeem(endpoints, clientId, headers.location ?? '', verifier);
}

/** @type {(endpoints: Endpoints, clientId: string, callback: string, verifier: string) => Promise<string>} */
export async function redeem(endpoints, clientId, callback, verifier) {
  const code = /[?&]code=([^&]+)/.exec(callback)?.[1];
  if (!code) throw new Error(`${endpoints.authorize} gave no code, but the redirect "${callback}".`);
  const { body } = await send(
    endpoints.token,
    {
      'content-type': 'application/x-www-form-urlencoded',
      authorization: `Basic ${btoa(`${clientId}:${CLIENT_SECRET}`)}`,
    },
    `grant_type=authorization_code&code=${code}&redirect_uri=${encodeURIComponent(REDIRECT_URI)}&code_verifier=${verifier}`,
  );
  const { id_token: idToken } = JSON.parse(body);
  if (!idToken) throw new Error(`${endpoints.token} gave no ID token, but ${body}`);
  return idToken;
}

/**
 * Runs the rounds from all clients at once, taking the visitors in turn. Gives rounds a second.
 * @type {(server: { endpoints: Endpoints, visitors: Visitor[] }, count: number) => Promise<number>}
 */
export async function runRounds({ endpoints, visitors }, count) {
  const started = performance.now();
  const queue = Array.from({ length: count }, (_, index) => visitors[index % visitors.length] ?? [])
    .flat()
    .values();
  const clients = Array.from({ length: CLIENTS }, async () => {
    for (const visitor of queue) await round(endpoints, visitor);
  });
  await Promise.all(clients);
  return count / ((performance.now() - started) / 1000);
}
