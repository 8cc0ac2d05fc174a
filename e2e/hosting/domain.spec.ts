// The demo world under a domain: the lab is on localhost, and each tenant is on an https host of its own.
import { test as base, expect } from '../../mock-idp/hosts/playwright/index.ts';
import { at, DOMAIN } from '../../mock-idp/testing/domain-mock.ts';
import { demoConfig, TEST_STATE } from '../../mock-idp/testing/test-mock.ts';
import { freePort } from '../../scripts/free-port.js';
import { button, clickThrough, figuresOf, launch, outcome, returnFrom, returnFromApp } from '../lab/lab.ts';

// The shared `test` would stop the domain's names, which the fixture's proxy keeps on loopback.
const test = base.extend({
  launchpathOptions: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) =>
      use({ port: await freePort(), config: { ...demoConfig(), domain: DOMAIN }, state: TEST_STATE }),
    { scope: 'worker' },
  ],
});

const PATHS = [
  { path: 'Direct link', clicks: ['Sign in with Acme', 'Sign in with Globex'], figures: [3, 2, 2, 2] },
  { path: 'Hub tile', clicks: ['Sign in with Globex'], figures: [2, 1, 1, 2] },
  { path: 'Spoke link', clicks: [], figures: [1, 0, 0, 2] },
  { path: 'Initiate URL', clicks: [], figures: [1, 0, 1, 2] },
];

for (const { path, clicks, figures } of PATHS) {
  test(`the lab runs the path "${path}" at its usual cost`, async ({ page, launchpath }) => {
    await page.goto(launchpath.url);
    await launch(page, { path });
    await clickThrough(page, ...clicks);
    await button(page, 'spoke.user').waitFor();
    expect(new URL(page.url()).origin).toBe(at('spoke'));
    await clickThrough(page, 'spoke.user');
    await returnFromApp(page);
    await expect(outcome(page)).toContainText('spoke.user signed in at Globex and reached Expenses');
    expect(Object.values(await figuresOf(page, path))).toEqual(figures);
  });
}

test("the Portal signs in at the hub's subdomain", async ({ page, launchpath }) => {
  await page.goto(launchpath.url);
  await launch(page, { path: 'Spoke link', app: 'Portal' });
  await clickThrough(page, 'spoke.user');
  await returnFrom(page, 'spoke.user@globex.example');
  await expect(outcome(page)).toContainText('was sent on to Portal');
});

test("the setup page shows OneLogin's own addresses", async ({ page, launchpath }) => {
  await page.goto(`${launchpath.url}/setup?app=hub/1004`);
  await expect(page.getByRole('main')).toContainText(`${at('app')}/saml/metadata/1004`);
  await expect(page.getByRole('main')).toContainText(`${at('hub')}/trust/saml2/http-post/sso/1004`);
});
