import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as entry from '../auth/index.ts';

const guide = readFileSync(new URL('../../docs/guides/portal.md', import.meta.url), 'utf8');

test('the entry has every name that version 0.1.0 documented', () => {
  const released =
    'AuthError authPaths authReducer createAuthServices getAccessToken ProtectedRoute renewSession selectClaims signIn signOut signOutHere startAuth';
  expect(Object.keys(entry)).toEqual(expect.arrayContaining(released.split(' ')));
});

test('the guide mentions every name of the entry', () => {
  expect(Object.keys(entry).filter((name) => !guide.includes(name))).toEqual([]);
});
