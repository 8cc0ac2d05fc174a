import { readFileSync } from 'node:fs';
import { subset } from 'semver';
import { expect, test } from 'vitest';
import lock from '../package-lock.json' with { type: 'json' };

const readme = readFileSync(new URL('../README.md', import.meta.url), 'utf8');

/** Reads a row of the README's table, in which "20.19+" stays within Node 20 and "24 or later" does not. */
function promisedFor(command: string) {
  const row = readme.split('\n').find((line) => line.startsWith('|') && line.includes(command))!;
  const versions = [...row.matchAll(/([\d.]+)(\+| or later)/g)];
  expect(versions).not.toEqual([]);
  return versions.map(([, version, kind]) => (kind === '+' ? '^' : '>=') + version).join(' || ');
}

test.each([
  ['`npx launchpath`', ['']],
  ['`npm start`', ['vite', '@vitejs/plugin-react']],
  ['`npm test`', ['vite', 'vitest', '@playwright/test']],
  ['`npm run lint`', ['eslint', 'typescript-eslint', 'prettier']],
])('the Node versions that the README gives for %s suit its tools', (command, tools) => {
  for (const tool of tools) {
    const { engines } = lock.packages[tool && `node_modules/${tool}`];
    expect(subset(promisedFor(command), engines.node), `${tool} needs ${engines.node}`).toBe(true);
  }
});
