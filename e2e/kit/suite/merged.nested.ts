import { test as base, mergeTests } from '@playwright/test';
import { test as kit } from 'launchpath/playwright';
import { expectAtTenant } from './app.ts';

const others = {
  'wraps the context': base.extend({ context: ({ context }, use) => use(context) }),
  'makes its own context': base.extend({
    async context({ browser }, use) {
      await using context = await browser.newContext();
      await use(context);
    },
  }),
  'launches a persistent context': base.extend({
    async context({ playwright, launchOptions }, use) {
      await using context = await playwright.chromium.launchPersistentContext('', launchOptions);
      await use(context);
    },
  }),
};

for (const [name, other] of Object.entries(others)) {
  for (const [order, test] of Object.entries({
    first: mergeTests(other, kit),
    last: mergeTests(kit, other),
  })) {
    test(`the ${order} one ${name}`, async ({ launchpath, context }) => {
      // A persistent context takes no storageState.
      await expectAtTenant(context.request, !name.includes('persistent'));
      await launchpath.endSessions();
      await expectAtTenant(context.request, false);
      await launchpath.signIn('local.user');
      await expectAtTenant(context.request);
    });
  }
}
