import { expect, faults, test } from '../support/test.ts';
import { expectRefused } from '../support/portal-pages.ts';
import { causeOf } from './causes.ts';

test.use({ unmetFaults: 'fail' });

const LOGIN = { code: '/login', implicit: '/login?flow=implicit' };

for (const flow of ['code', 'implicit'] as const) {
  for (const fault of faults.filter(({ step, flows }) => step === 'sign-in' && flows.includes(flow))) {
    test(`${flow} flow, ${fault.name}: ${fault.expected}`, async ({ page, launchpath }) => {
      await launchpath.signIn('local.user');
      await launchpath.armFault(fault.name);
      await page.goto(LOGIN[flow]);

      if (fault.outcome !== 'accept') {
        await expectRefused(page, causeOf(fault.name));
        await page.goto('/profile');
        await page.getByRole('main').getByRole('button', { name: 'Sign in', exact: true }).click();
      }

      await expect(page.getByRole('button', { name: 'Sign out' })).toBeVisible();
    });
  }
}
