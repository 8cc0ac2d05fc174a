// As much of a browser as a sign-in needs: it keeps cookies, follows redirects and submits a page's first form.
import { randomBytes } from 'node:crypto';
import { parse } from 'node-html-parser';
import { authorizeUrl, PASSWORD, redeem, REDIRECT_URI, send } from './client.js';

const MAX_STEPS = 20;
/** @type {Record<string, string>} */
const TYPED = { username: 'user-0', login: 'user-0', password: PASSWORD };

/**
 * Signs in through the server's pages, and gives the ID token and the cookies.
 * @type {(endpoints: import('./client.js').Endpoints) => Promise<{ idToken: string, cookies: string[] }>}
 */
export async function signInByPages(endpoints) {
  const verifier = randomBytes(32).toString('base64url');
  /** @type {Map<string, string>} */
  const jar = new Map();
  let url = authorizeUrl(endpoints, 'app-0', verifier);
  let fields;
  for (let step = 0; step < MAX_STEPS; step++) {
    const cookies = [...jar.values()];
    if (url.startsWith(REDIRECT_URI))
      return { idToken: await redeem(endpoints, 'app-0', url, verifier), cookies };
    const { status, headers, body } = await send(
      url,
      {
        cookie: cookies.join('; '),
        accept: 'text/html',
        'content-type': 'application/x-www-form-urlencoded',
      },
      fields,
    );
    for (const line of headers['set-cookie'] ?? []) jar.set(line.replace(/=.*/, ''), line.replace(/;.*/, ''));
    const form = status === 200 ? parse(body).querySelector('form') : null;
    const next = headers.location ?? form?.getAttribute('action');
    if (next === undefined) throw new Error(`${url} gave no form or redirect, but ${status} ${body}`);
    url = new URL(next, url).href;
    fields = form ? fill(form) : undefined;
  }
  throw new Error(`The sign-in has not ended after ${MAX_STEPS} steps, and is at ${url}.`);
}

/** @type {(form: import('node-html-parser').HTMLElement) => string} */
function fill(form) {
  const inputs = form.querySelectorAll('input[name]').map((input) => input.attributes);
  return String(
    new URLSearchParams(inputs.map(({ name = '', value }) => [name, value ?? TYPED[name] ?? ''])),
  );
}
