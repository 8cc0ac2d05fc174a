import { inspect } from '../support/inspect.ts';
import { expect, test } from '../support/test.ts';
import {
  choose,
  clickThrough,
  flip,
  launch,
  launchButton,
  openSwitches,
  returnFromApp,
  runSpokeLink,
} from './lab.ts';

test('the lab is accessible before a launch', async ({ page }) => {
  await page.goto('./');
  await expect(page.getByRole('heading', { name: 'The link' })).toBeVisible();
  await inspect(page, 'lab');
  await choose(page, { path: 'Spoke link', idp: 'Social' });
  await expect(launchButton(page)).toHaveCount(0);
  await openSwitches(page);
  await flip(page, 'JIT: Social', false);
  await inspect(page, 'lab-switches');
});

test('the lab is accessible after a launch, and shows its steps', async ({ page }) => {
  await page.goto('./');
  await runSpokeLink(page);
  await launch(page, { path: 'Initiate URL' });
  await clickThrough(page, 'spoke.user');
  await returnFromApp(page);
  const diagram = page.getByRole('region', { name: 'What happened' });
  await expect(diagram.getByText('Initiate URL').first()).toBeVisible();
  await inspect(page, 'lab-launched');
});
