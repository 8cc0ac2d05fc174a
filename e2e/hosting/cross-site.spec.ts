import { demoConfig, TEST_STATE } from '../../mock-idp/testing/test-mock.ts';
import { freePort } from '../../scripts/free-port.js';
import { test as base, expect } from '../support/test.ts';

const test = base.extend({
  launchpathOptions: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const port = await freePort();
      const config = demoConfig(({ tenants }) => (tenants.spoke.base_url = `http://127.0.0.1:${port}`));
      await use({ port, config, state: TEST_STATE });
    },
    { scope: 'worker' },
  ],
});

// The hub finds its open request only if the sandbox's cookie comes with the response.
test('cookies hold on plain http when a spoke on another site posts back', async ({ page, launchpath }) => {
  await page.goto(`${launchpath.url}/idp/hub/start/1004`);
  await page.getByRole('button', { name: 'Sign in with Globex' }).click();
  await expect(page).toHaveURL(/^http:\/\/127\.0\.0\.1/);
  await page.getByRole('button', { name: 'spoke.user' }).click();
  await expect(page).toHaveURL(`${launchpath.url}/sp/expenses/`);
  await page.goto(`${launchpath.url}/idp/hub/portal`);
  await expect(page.getByText('Signed in as spoke.user@globex.example')).toBeVisible();
  const signIns = (await launchpath.trace()).filter(({ notes }) =>
    notes.some(({ kind }) => kind === 'signed-in'),
  );
  expect(signIns.map(({ to }) => to)).toEqual(['idp/spoke', 'idp/hub', 'sp/expenses']);
});
