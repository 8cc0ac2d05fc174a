import { expect, test } from 'vitest';
import { needsProxy, variablesFor } from './proxies.ts';

test.each([
  [{ hosts: [] }, false],
  [{ hosts: ['localhost:4001', 'acme.localhost:4002', '[::1]:4003'] }, false],
  [{ hosts: ['localhost:4001', 'sso.acme.test'] }, true],
  [{ domain: 'onelogin.test', hosts: [] }, true],
])('whether %j needs a proxy is %s', (hosts, needed) => {
  expect(needsProxy(hosts)).toBe(needed);
});

test("the user's proxy keeps its credentials and its exceptions", () => {
  expect(
    variablesFor({ server: 'proxy.test:3128', username: 'a@b', password: '50%', bypass: '.own.test' }),
  ).toEqual({
    ALL_PROXY: 'http://a%40b:50%25@proxy.test:3128/',
    NO_PROXY: '.own.test',
  });
});

test('a SOCKS proxy is refused by name', () => {
  expect(() => variablesFor({ server: 'socks5://proxy.test:1080' })).toThrow(
    'socks5://proxy.test:1080; expected an http or https proxy',
  );
});
