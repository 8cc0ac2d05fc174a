import { expect, test } from 'vitest';
import { safeReturnPath } from '../auth/return-path.ts';

test.each(['/', '/profile?q=a%26b#nonce', '/reports/7?next=https://other.test', '/authors'])(
  'keeps %s',
  (path) => {
    expect(safeReturnPath(path)).toBe(path);
  },
);

test.each([
  null,
  '',
  'profile',
  'https://other.test/',
  'javascript:alert(1)',
  '//other.test',
  '/\\other.test',
  '/\t/other.test',
  '/.//other.test',
  '/a/..//other.test',
  '/%2Fother.test',
  '//',
  '/%zz',
  '/login',
  '/LOGIN/?flow=implicit',
  '/%6cogin',
  '/auth?code=1',
  '/sign-in',
])('replaces %j with the default page', (path) => {
  expect(safeReturnPath(path)).toBe('/profile');
});
