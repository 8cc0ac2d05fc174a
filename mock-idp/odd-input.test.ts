// FUZZ_CASES and FUZZ_SEED make a longer or another run.
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createKeyRing } from './core/keys/keys.ts';
import { parseXml } from './formats/xml/parse.ts';
import { keyFiles } from './hosts/node/key-files.ts';
import { Browser } from './testing/browser.ts';
import { EVERY_ROUTE } from './testing/every-route.ts';
import { MARKUP, oddRequestMaker, toRequest } from './testing/odd-input.ts';
import { HUB, ORIGIN, SPOKE, TEST_STATE, testMock } from './testing/test-mock.ts';

const CASES = Number(process.env.FUZZ_CASES ?? 6);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const TIMEOUT = { timeout: CASES * 10_000 };
const sampleMakers = (seed: number, numRuns = CASES) =>
  fc.sample(oddRequestMaker, { seed: SEED * 1000 + seed, numRuns });

/** A mock whose every answer and log line is inspected. Its names are markup, too. */
async function watchedMock() {
  // One key under every name, so that a rotation makes none.
  const key = await createKeyRing(keyFiles(TEST_STATE)).get('hub');
  const mock = testMock(
    ({ tenants }) => {
      for (const tenant of Object.values(tenants)) {
        for (const named of [tenant, ...tenant.apps, ...tenant.trusted_idps]) named.name += MARKUP;
        for (const user of tenant.users) user.firstname = MARKUP;
      }
    },
    { keyStore: { load: async () => key, add: async () => key } },
  );
  const faults = new Set<string>();
  async function send(request: Request) {
    const response = await mock.fetch(request);
    const text = await response.clone().text();
    const type = response.headers.get('content-type') ?? '';
    const fault = (what: string) => faults.add(`${request.method} ${request.url.slice(0, 70)}: ${what}`);
    if (response.status >= 500) fault(`status ${response.status}`);
    if (/html|xml/.test(type) && text.includes('<x-odd')) fault('markup');
    if (type.includes('html') && !response.headers.has('content-security-policy')) fault('no policy');
    if (type.includes('xml')) parseXml(text);
    if (response.headers.has('x-odd')) fault('a header of its own');
    for (const line of mock.logged.splice(0))
      if (/[\p{Cc}\u2028\u2029]/u.test(line)) fault(`logged ${line.slice(0, 500)}`);
    return response;
  }
  async function readTraceAndReset() {
    await send(new Request(`${ORIGIN}/_mock/trace`));
    await mock.control.reset();
    // Nothing else here yields, and the runner's timeout needs a turn.
    await setImmediate();
  }
  return { mock, faults, send, readTraceAndReset };
}

test.each([true, false])('every route stands odd input (signed in: %s)', TIMEOUT, async (signedIn) => {
  const { mock, faults, send, readTraceAndReset } = await watchedMock();
  async function credentialsFor(url: string) {
    const { name, value } = await mock.control.createSession('local.user');
    const token = /\/(me|profile)$/.test(url)
      ? (await mock.control.token('local.user')).access_token
      : await mock.control.apiToken();
    const authorization = url.includes('/auth/oauth2')
      ? `Basic ${btoa('api-client:api-secret')}`
      : `Bearer ${token}`;
    return {
      cookie: `${name}=${value}`,
      accept: 'text/html',
      ...(!url.includes('/token') || url.includes('/auth/') ? { authorization } : {}),
    };
  }
  for (const [index, route] of EVERY_ROUTE.entries()) {
    const valid = { ...route, headers: signedIn ? await credentialsFor(route.url) : {} };
    for (const makeOdd of [...sampleMakers(signedIn ? index : -index), toRequest]) await send(makeOdd(valid));
    await readTraceAndReset();
  }
  expect([...faults]).toEqual([]);
  expect({}).not.toHaveProperty('a');
});

const JOURNEYS: Record<string, (browser: Browser) => Promise<unknown>> = {
  'a spoke link': async (browser) => {
    await browser.open(`${SPOKE}/start/2001?RelayState=APPID%3D1004`);
    await browser.signIn('new.user');
  },
  'discovery, SAML and logout': async (browser) => {
    await browser.open('/sp/expenses/login', {});
    await browser.submit({ username: 'spoke.user@globex.example' });
    await browser.click('spoke.user');
    await browser.open('/sp/expenses/logout', {});
  },
  'MFA and WS-Federation': async (browser) => {
    await browser.open('/sp/intranet/login', {});
    await browser.signIn('mfa.user');
    await browser.enterCode();
    await browser.open('/sp/intranet/logout', {});
  },
  'an OIDC IdP and an OAuth app': async (browser) => {
    await browser.open(`${HUB}/access/initiate?iss=${ORIGIN}/idp/social/oidc/2`);
    await browser.signIn('social.user');
    await browser.open('/sp/wiki/login');
  },
  'form and header apps': async (browser) => {
    await browser.open(`${HUB}/start/1006`);
    await browser.signIn('local.user');
    await browser.open(`${HUB}/start/1007`);
  },
};

async function toDraft(request: Request) {
  const [url, query] = request.url.split('?');
  const isPost = request.method === 'POST';
  const fields = Object.fromEntries(new URLSearchParams(isPost ? await request.text() : query));
  return {
    method: request.method,
    url: isPost ? request.url : url,
    fields,
    headers: Object.fromEntries(request.headers),
  };
}

test.each(Object.keys(JOURNEYS))('each step of %s stands odd input', TIMEOUT, async (name) => {
  const { faults, send, readTraceAndReset } = await watchedMock();
  /** Gives the number of requests. */
  async function travel(spoiledStep?: number, makeOdd = toRequest) {
    let step = 0;
    const fetch = async (request: Request) =>
      send(step++ === spoiledStep ? makeOdd(await toDraft(request)) : request);
    const journey = JOURNEYS[name](new Browser(fetch, ORIGIN, ({ origin }) => origin === ORIGIN));
    await journey.catch((error) => {
      // A spoiled journey may well end on a page that has no way on.
      if (spoiledStep === undefined || !/^No (form|")|reading '1'/.test(error.message)) throw error;
    });
    await readTraceAndReset();
    return step;
  }
  const steps = await travel();
  for (let step = 0; step < steps; step += 1)
    for (const makeOdd of sampleMakers(step, Math.ceil(CASES / 6))) await travel(step, makeOdd);
  expect([...faults]).toEqual([]);
});
