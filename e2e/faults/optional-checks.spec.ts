// The checks that the spec leaves optional, and that the portal makes all the same.
import { expectRefused } from '../support/portal-pages.ts';
import { faults, test } from '../support/test.ts';
import { causeOf } from './causes.ts';

for (const { name, protocol, flows, optional_flows } of faults) {
  // An ID token from the token endpoint is valid without an at_hash.
  if (protocol !== 'oidc' || name === 'id-token-missing-at-hash') continue;
  for (const flow of optional_flows.filter((each) => !flows.includes(each))) {
    test(`${flow} flow, ${name}: the portal refuses the sign-in`, async ({ page, launchpath }) => {
      await launchpath.signIn('local.user');
      await launchpath.armFault(name);
      await page.goto(flow === 'code' ? '/login' : '/login?flow=implicit');
      await expectRefused(page, causeOf(name));
    });
  }
}
