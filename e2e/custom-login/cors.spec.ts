import { once } from 'node:events';
import { createServer } from 'node:http';
import { freePort } from '../../scripts/free-port.js';
import { expect, test } from '../support/test.ts';

// Playwright answers preflights itself while any route is set. So here the resolver keeps traffic on loopback.
test.use({
  launchOptions: ({ launchOptions }, use) =>
    use({
      ...launchOptions,
      args: [...launchOptions.args!, '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost'],
    }),
});
test.beforeEach(({ context }) => context.unrouteAll());

test('a page on another origin starts a session only if the login call named it', async ({
  page,
  baseURL,
}) => {
  const hub = `${baseURL}/idp/hub`;
  const port = await freePort();
  const origin = `http://localhost:${port}`;
  const server = createServer((_, response) => response.end('A login page')).listen(port, 'localhost');
  await once(server, 'listening');

  const grant = { grant_type: 'client_credentials', client_id: 'api-client', client_secret: 'api-secret' };
  const { access_token } = await (
    await page.request.post(`${hub}/auth/oauth2/v2/token`, { data: grant })
  ).json();
  const sessionToken = async (allowed: string) => {
    const response = await page.request.post(`${hub}/api/1/login/auth`, {
      headers: { authorization: `bearer:${access_token}`, 'Custom-Allowed-Origin-Header-1': allowed },
      data: { username_or_email: 'local.user', password: 'launch-path-demo', subdomain: 'hub' },
    });
    return (await response.json()).data[0].session_token;
  };
  const post = (session_token: string) =>
    page.evaluate(
      ([url, body]) =>
        fetch(url, {
          method: 'POST',
          credentials: 'include',
          headers: { 'Content-Type': 'application/json' },
          body,
        }).then(
          (response) => response.status,
          () => 'CORS failure',
        ),
      [`${hub}/session_via_api_token`, JSON.stringify({ session_token })],
    );

  try {
    await page.goto(origin);
    const forAnother = await sessionToken(baseURL!);
    expect(await post(forAnother)).toBe('CORS failure');
    const ours = await sessionToken(origin);
    expect(await post(forAnother)).toBe('CORS failure');
    expect((await page.request.get(`${hub}/portal`)).url()).toContain('/login');
    expect(await post(ours)).toBe(200);
    expect(await post(ours)).toBe('CORS failure');

    await page.goto(`${hub}/launch/1004`);
    await expect(page).toHaveURL(`${baseURL}/sp/expenses/`);
    await expect(page.getByText('local.user@acme.example').first()).toBeVisible();
  } finally {
    server.closeAllConnections();
    server.close();
  }
});
