import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { mayUseSudo } from './sudo-consent.js';

const QUESTION = 'Run "sudo apt-get update"? [y/N] ';

test.each([
  { typed: 'y\n', allowed: true, asked: QUESTION },
  { typed: 'Yes\n', allowed: true, asked: QUESTION },
  { typed: '\n', allowed: false, asked: QUESTION },
  { typed: 'no\n', allowed: false, asked: QUESTION },
  { typed: '', allowed: false, asked: QUESTION },
  { typed: 'n\n', CI: 'false', allowed: false, asked: QUESTION },
  { typed: 'y\n', isTTY: false, allowed: false, asked: '' },
  { typed: '', isTTY: false, CI: 'true', allowed: true, asked: '' },
])('consent to sudo: %j', async ({ typed, isTTY = true, CI, allowed, asked }) => {
  const stdin = Object.assign(new PassThrough().end(typed), { isTTY });
  const stderr = new PassThrough();
  expect(await mayUseSudo('sudo apt-get update', { env: { CI }, stdin, stderr })).toBe(allowed);
  expect(String(stderr.read() ?? '')).toBe(asked);
});
