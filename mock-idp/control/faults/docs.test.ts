import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { faults } from './catalogue.ts';

const read = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const page = read('docs/guides/faults.md');

test('the table of faults is the catalogue', () => {
  const rows = page
    .slice(page.indexOf('## The catalogue'))
    .split('\n')
    .filter((line) => line.startsWith('| `'))
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim().replaceAll('\\', '')),
    );
  expect(rows).toEqual(
    faults.map(({ name, description, expected }) => [`\`${name}\``, description, expected]),
  );
});

test("the loop is the portal's own spec", () => {
  expect(page).toContain(
    read('e2e/faults/sign-in.spec.ts').replace('../support/test.ts', 'launchpath/playwright'),
  );
});
