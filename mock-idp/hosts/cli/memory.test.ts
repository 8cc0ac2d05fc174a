// Floods the built server, whose heap is capped. A server that runs out of memory fails the next request.
import { Agent, request } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createControl } from '../../control/client.ts';
import { MAX_PARAMETER_CHARACTERS } from '../../core/http/parameter-size.ts';
import { demoConfig } from '../../testing/test-mock.ts';
import { serveCli } from '../testing/cli.ts';

const AT_ONCE = 4;
const { oidc } = demoConfig().tenants.hub.apps.find((app) => app.oidc?.client_id === 'portal');
const LARGE = 'x'.repeat(900_000);
/** One character beyond Latin-1 makes V8 use two bytes for each. */
const LONGEST = `%E2%82%AC${'x'.repeat(MAX_PARAMETER_CHARACTERS - 1)}`;

async function cappedServer() {
  vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=256');
  const { url } = await serveCli().finally(() => vi.unstubAllEnvs());
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  const control = createControl({ url });
  const client = new URLSearchParams({
    client_id: oidc.client_id,
    redirect_uri: new URL(oidc.redirect_uris[0], url).href,
    response_type: 'code',
    scope: 'openid',
    code_challenge: 'c'.repeat(43),
    code_challenge_method: 'S256',
  });
  const authorize = (fields: string, sandbox = 'default') =>
    new Promise((resolve, reject) => {
      const headers = { 'content-type': 'application/x-www-form-urlencoded', 'launchpath-sandbox': sandbox };
      request(`${url}/idp/hub/oidc/2/auth`, { method: 'POST', agent, headers }, (response) => {
        response.resume().on('end', () => resolve(response.headers.location ?? response.statusCode));
      })
        .on('error', reject)
        .end(`${client}&${fields}`);
    });
  return { control, authorize };
}

async function flood(times: number, send: (index: number) => Promise<unknown>) {
  let next = 0;
  const sender = async () => {
    while (next < times) await send(next++);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, sender));
}

const SIGN_IN_PAGE = expect.stringContaining('/login?return=');

test('a heap of 256 MB stands floods, and a quiet sandbox loses nothing', { timeout: 180_000 }, async () => {
  const { control, authorize } = await cappedServer();
  const quiet = await control.createSandbox();
  const quietSignIn = await authorize('state=quiet', quiet.sandbox);

  await flood(600, async () => expect(await authorize(`state=${LARGE}`)).toBe(400));

  // A short state must not keep alive the long body that it was cut from.
  const padded = `state=${'s'.repeat(40)}&id_token=€${LARGE.slice(400_000)}`;
  await flood(300, async () => expect(await authorize(padded)).toEqual(SIGN_IN_PAGE));

  const longest = `state=${LONGEST}&nonce=${LONGEST}&login_hint=${LONGEST}`;
  await flood(2600, async () => expect(await authorize(longest)).toEqual(SIGN_IN_PAGE));

  await flood(999, async () => {
    const { sandbox } = await control.createSandbox();
    expect(await authorize(`${longest}&id_token=€${LARGE.slice(830_000)}`, sandbox)).toEqual(SIGN_IN_PAGE);
  });

  expect(await quiet.trace()).toHaveLength(1);
  const page = await fetch(quietSignIn, { headers: { 'launchpath-sandbox': quiet.sandbox } });
  expect(page.status).toBe(200);
});
