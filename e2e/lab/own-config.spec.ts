import { type RunningServer, type ServerOptions, startServer } from '../../mock-idp/hosts/node/server.ts';
import { TEST_STATE } from '../../mock-idp/testing/test-mock.ts';
import { signInAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';
import { button, choose, directions, launch, outcome, returnFromApp } from './lab.ts';

let server: RunningServer;
test.afterEach(() => server.close());

/** Gives the lab's URL. The browser's sandbox cookie is for another mock, so each test clears it. */
async function serve(tenants: object, options?: ServerOptions) {
  server = await startServer({
    port: 0,
    state: TEST_STATE,
    config: { version: 1, tenants },
    log() {},
    ...options,
  });
  return `${server.url}/`;
}
test.beforeEach(({ context }) => context.clearCookies());

test('tenants with no Trusted IdP and no one-click users still launch', async ({ page }) => {
  const tenant = (name: string, app: string) => ({
    name,
    one_click_sign_in: false,
    users: [{ username: 'own.user', password: 'launch-path-demo' }],
    apps: [{ id: 7, name: 'Books', saml: { entity_id: `/sp/${app}`, acs_url: `/sp/${app}/acs` } }],
  });
  await page.goto(await serve({ hub: tenant('First', 'payroll'), spoke: tenant('Second', 'expenses') }));
  await page.getByRole('combobox', { name: 'Hub' }).selectOption('Second');
  await choose(page, { path: 'Initiate URL' });
  await button(page, 'Use the hub tile').click();
  await expect(directions(page)).toContainText(
    'At Second, sign in as own.user with the password in your config',
  );
  await launch(page);
  await signInAt(page, 'spoke', 'own.user');
  await returnFromApp(page);
  await expect(outcome(page)).toContainText('own.user signed in at Second and reached Books');
});

test('a mock that wants its token says so, and a config with no app says what to add', async ({ page }) => {
  const lab = await serve({ hub: {} }, { controlToken: 'the-token-of-this-test' });
  await page.goto(lab);
  await expect(page.getByRole('alert')).toContainText('needs its token');
  await page.goto(`${lab}_mock/unlock?token=the-token-of-this-test`);
  await expect(page.getByRole('main')).toContainText('The config has no app to launch');
});
