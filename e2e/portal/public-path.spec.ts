import { startServer } from '../../mock-idp/hosts/node/server.ts';
import { TEST_STATE } from '../../mock-idp/testing/test-mock.ts';
import { freePort } from '../../scripts/free-port.js';
import { localUserButton } from '../support/portal-pages.ts';
import { expect, test } from '../support/test.ts';

test("the server puts the portal under its public URL's path", async ({ page, context }) => {
  const port = await freePort();
  const root = `http://localhost:${port}/sub/path`;
  const server = await startServer({ port, publicUrl: root, state: TEST_STATE });
  try {
    // The sandbox's cookie is for the project's own server.
    await context.clearCookies();
    await page.goto(`${root}/login`);
    await localUserButton(page).click();
    await expect(page).toHaveURL(`${root}/profile`);
    await expect(page.getByRole('main')).toContainText(`${root}/idp/hub/oidc/2`);

    await page.goto(root);
    await expect(page.getByRole('link', { name: 'Lab', exact: true })).toHaveAttribute('href', '/sub/path/');

    // As from a proxy that strips the path, or a visitor who leaves it out.
    await page.goto(`${server.url}/no/such/page`);
    await expect(page.getByRole('navigation', { name: 'Main' })).toBeVisible();
    await expect(page).toHaveURL(`${root}/no/such/page`);
    expect((await page.request.get(`${root}/assets/gone.js`)).status()).toBe(404);
  } finally {
    await server.close();
  }
});
