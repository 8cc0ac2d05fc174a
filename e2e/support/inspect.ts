import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

const WIDTHS = { desktop: { width: 1280, height: 800 }, phone: { width: 360, height: 720 } };

/**
 * Checks the page as it stands, at both widths and in both colour schemes. With SCREENSHOTS set to a folder, it
 * also saves the four pictures there.
 */
export async function inspect(page: Page, name: string) {
  for (const [width, viewport] of Object.entries(WIDTHS)) {
    await page.setViewportSize(viewport);
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      const view = `${name}-${width}-${colorScheme}`;
      const folder = process.env.SCREENSHOTS;
      if (folder) await page.screenshot({ path: join(folder, `${view}.png`), fullPage: true });
      // Two runs of axe cover each width and each scheme.
      if ((width === 'desktop') === (colorScheme === 'light')) await checkView(page, view);
    }
  }
}

async function checkView(page: Page, view: string) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const found = violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`);
  expect.soft(found, `axe on ${view}`).toEqual([]);
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect.soft(overflow, `sideways scrolling on ${view}`).toBeLessThanOrEqual(0);
}
