import { expect, test } from 'vitest';
import { cookieHeader, withCookies } from './cookie-jar.ts';

const at = (path: string) => new URL(path, 'https://site.example');
const jarOf = (...lines: string[]) => withCookies([], lines, at('/app/login'), 0);

test('a cookie goes to its own path, the longest first, and as it was written', () => {
  const jar = jarOf('wide=a%20b; Path=/', 'near=1');
  expect(cookieHeader(jar, at('/app/page'), 0)).toBe('near=1; wide=a%20b');
  expect(cookieHeader(jar, at('/apple'), 0)).toBe('wide=a%20b');
});

test('a later cookie replaces or clears an earlier one', () => {
  const jar = withCookies(jarOf('a=1', 'b=1'), ['a=2', 'b=; Max-Age=0'], at('/app/'), 0);
  expect(jar).toEqual([{ name: 'a', value: '2', path: '/app', expiresAt: Infinity }]);
});

test('a cookie ends by its Max-Age, or else by its Expires', () => {
  const expires = `Expires=${new Date(5000).toUTCString()}`;
  const jar = jarOf(`aged=1; Max-Age=10; ${expires}`, `dated=1; ${expires}`);
  expect([4999, 5000, 10_000].map((now) => cookieHeader(jar, at('/app'), now))).toEqual([
    'aged=1; dated=1',
    'aged=1',
    '',
  ]);
});
