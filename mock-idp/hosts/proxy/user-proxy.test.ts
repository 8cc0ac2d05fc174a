import { expect, test } from 'vitest';
import { userProxyFor } from './user-proxy.ts';

const proxyOf = (env, name = 'www.other.test') => userProxyFor('https', { name, port: 443 }, env)?.url.href;

test.each([
  ['*', 'www.other.test', true],
  ['a.test, Other.test', 'www.other.test', true],
  ['.other.test', 'other.test', true],
  ['*.other.test:443', 'www.other.test', true],
  ['other.test:8443', 'other.test', false],
  ['other.test', 'another.test', false],
  ['', 'other.test', false],
  ['', 'localhost', true],
  ['192.0.2.0/24', '192.0.2.7', true],
  ['192.0.2.0/30,192.0.2.0/99,2.7', '192.0.2.7', false],
  ['[2001:db8::1]:443', '2001:db8::1', true],
])('with NO_PROXY=%j, %s is reached directly: %s', (NO_PROXY, name, isDirect) => {
  expect(proxyOf({ HTTPS_PROXY: 'http://proxy.test', NO_PROXY }, name) === undefined).toBe(isDirect);
});

test('the variables are read as curl reads them', () => {
  expect(proxyOf({ https_proxy: 'a.test:8080', HTTPS_PROXY: 'b.test' })).toBe('http://a.test:8080/');
  expect(proxyOf({ ALL_PROXY: 'https://c.test' })).toBe('https://c.test/');
  expect(proxyOf({ HTTP_PROXY: 'http://d.test' })).toBeUndefined();
  expect(() => proxyOf({ ALL_PROXY: 'socks5://e.test' })).toThrow('ALL_PROXY is not an http or https URL');
});
