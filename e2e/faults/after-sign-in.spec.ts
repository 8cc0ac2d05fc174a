// The OIDC faults that sign-in.spec.ts leaves. One with a step that is not here fails.
import type { Page } from '@playwright/test';
import type { FaultName } from '../../mock-idp/control/faults/catalogue.ts';
import { expectProfile } from '../support/arrival.ts';
import { JWT, readStorage, renewButton } from '../support/portal-pages.ts';
import { expect, faults, test } from '../support/test.ts';
import { causeOf } from './causes.ts';

test.use({ unmetFaults: 'fail' });

const STEPS: Record<string, (page: Page, name: FaultName) => Promise<void>> = {
  async userinfo(page, name) {
    await expect(page.getByRole('main')).toContainText(causeOf(name));
    await expect(page.getByRole('main')).toContainText('"sub": "101"');
  },
  async refresh(page, name) {
    await renewButton(page).click();
    await expect(page.getByRole('alert')).toContainText('You have been signed out');
    await expect(page.getByRole('alert')).toContainText(causeOf(name));
    expect(JSON.stringify(await readStorage(page))).not.toMatch(JWT);
  },
};

for (const fault of faults.filter(({ protocol, step }) => protocol === 'oidc' && step !== 'sign-in')) {
  for (const flow of fault.flows) {
    test(`${flow} flow, ${fault.name}: ${fault.expected}`, async ({ page, launchpath }) => {
      const login = `/login?flow=${flow === 'code' ? 'pkce' : flow}`;
      await launchpath.signIn('local.user');
      await launchpath.armFault(fault.name);
      await page.goto(login);
      await expectProfile(page, 'local.user');
      await STEPS[fault.step]!(page, fault.name);

      await page.goto(login);
      await expectProfile(page, 'and the userinfo endpoint');
    });
  }
}
