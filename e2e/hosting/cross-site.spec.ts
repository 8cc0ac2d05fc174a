import { startServer } from '../../mock-idp/hosts/node/server.ts';
import { demoConfig, TEST_STATE } from '../../mock-idp/testing/test-mock.ts';
import { freePort } from '../../scripts/free-port.js';
import { expect, test } from '../support/test.ts';

test('cookies hold on plain http when a spoke on another site posts back', async ({ page, context }) => {
  const port = await freePort();
  const config = demoConfig(({ tenants }) => (tenants.spoke.base_url = `http://127.0.0.1:${port}`));
  const server = await startServer({ port, config, state: TEST_STATE });
  try {
    // The hub finds its open request only if the sandbox's cookie comes with the response.
    const { id } = await (await context.request.post(`${server.url}/_mock/sandboxes`)).json();
    await context.addCookies(
      ['localhost', '127.0.0.1'].map((domain) => ({
        name: 'launchpath_sandbox',
        value: id,
        domain,
        path: '/',
        sameSite: 'Lax',
      })),
    );

    await page.goto(`${server.url}/idp/hub/start/1004`);
    await page.getByRole('button', { name: 'Sign in with Globex' }).click();
    await expect(page).toHaveURL(/^http:\/\/127\.0\.0\.1/);
    await page.getByRole('button', { name: 'spoke.user' }).click();
    await expect(page).toHaveURL(`${server.url}/sp/expenses/`);
    await page.goto(`${server.url}/idp/hub/portal`);
    await expect(page.getByText('Signed in as spoke.user@globex.example')).toBeVisible();
  } finally {
    await server.close();
  }
});
