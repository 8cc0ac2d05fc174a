import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from 'launchpath/playwright';
import { callWithTokens, expectAtTenant, expectSignedIn, savedTokens } from './app.ts';

test.describe('one test does not hurt the next', () => {
  test.describe.configure({ mode: 'default' });

  test('signs out', async ({ page }) => {
    await expectSignedIn(page);
    const ended = page.waitForResponse('**/logout?*');
    await page.getByRole('button', { name: 'Sign out' }).click();
    await ended;
    await expectAtTenant(page.request, false);
  });

  test('suspends the user, which a script of another origin feels', async ({ launchpath, page }) => {
    await using app = createServer((_, response) =>
      response.writeHead(200, { connection: 'close' }).end('App'),
    );
    await once(app.listen(0, '127.0.0.1'), 'listening');
    await page.goto(`http://127.0.0.1:${app.address().port}`);
    expect(await page.evaluate(callWithTokens, savedTokens())).toEqual([200, 200]);
    await launchpath.updateUser('ada', { status: 'suspended' });
    expect(await page.evaluate(callWithTokens, savedTokens())).toEqual([401, 400]);
    await expectAtTenant(page.request, false);
    app.closeAllConnections();
  });

  test('is still signed in', async ({ page, request }) => {
    await expectSignedIn(page);
    await expectAtTenant(request);
  });

  for (const storageState of ['auth/second.json', 'auth/default.json']) {
    for (const time of ['first', 'second']) {
      test(`a further context signs out of ${storageState}, a ${time} time`, async ({ browser }) => {
        await using context = await browser.newContext({ storageState });
        const cookies = (await context.cookies()).filter(({ name }) => name.includes('idp_hub'));
        await expectAtTenant(context.request);
        await context.request.get('/idp/hub/oidc/2/logout');
        await context.addCookies(cookies);
        await expectAtTenant(context.request, false);
      });
    }
  }
});

test.describe('with a state from the default sandbox', () => {
  test.use({ storageState: 'auth/default.json' });

  test('the session is in the sandbox', async ({ request, launchpath }) => {
    await expectAtTenant(request);
    await launchpath.endSessions();
    await expectAtTenant(request, false);
  });
});
