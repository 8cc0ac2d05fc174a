import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { cookiesFor } from './cookies.ts';
import { readTarget, readUnmetFaults } from './options.ts';

const env = { LAUNCHPATH_URL: 'http://127.0.0.1:4100/', LAUNCHPATH_CONTROL_TOKEN: 'from-env' };

test('an option beats the environment, which beats the default', () => {
  expect(readTarget({}, {}, '.')).toMatchObject({ url: 'http://localhost:3000', token: undefined });
  expect(readTarget({}, env, '.')).toMatchObject({ url: 'http://127.0.0.1:4100', token: 'from-env' });
  expect(readTarget({ port: 4200, token: 'own' }, env, '.')).toMatchObject({
    url: 'http://localhost:4200',
    token: 'own',
  });
});

test("paths start from the folder of Playwright's config", () => {
  expect(readTarget({ config: 'world.yaml', state: 'keys' }, {}, '/app').plan).toMatchObject({
    config: resolve('/app/world.yaml'),
    state: resolve('/app/keys'),
  });
});

test.each(['https://localhost:4100', 'http://mock.test', 'http://localhost:4100/mock'])(
  'a mock at %s can only be joined',
  (url) => expect(readTarget({ url }, {}, '.')).toEqual({ url, startOnly: [] }),
);

test.each([
  [{ url: 'http://localhost:4100', port: 4100 }, {}, 'both url and port'],
  [{ port: 0 }, {}, 'expected 1 to 65535'],
  [{ url: 'http://localhost:0' }, {}, 'launchpathOptions.url is "http://localhost:0"'],
  [{}, { LAUNCHPATH_URL: 'localhost:4100' }, 'LAUNCHPATH_URL is "localhost:4100"'],
  [{ prot: 4100 }, {}, 'launchpathOptions has no option "prot"'],
])('refuses %j with %j', (options, variables, message) => {
  expect(() => readTarget(options, variables, '.')).toThrow(message);
});

test('unmetFaults is warn by default, and a misspelt value is refused', () => {
  expect(readUnmetFaults(undefined)).toBe('warn');
  expect(() => readUnmetFaults('error')).toThrow('unmetFaults is "error"; expected "warn" or "fail"');
});

test('each host gets one cookie, which is secure only if all of its URLs are', () => {
  const urls = ['http://localhost:1', 'https://localhost:2', 'https://acme.test/a', 'https://acme.test/b'];
  expect(cookiesFor('name', 'value', urls)).toMatchObject([
    { domain: 'localhost', secure: false, sameSite: 'Lax' },
    { domain: 'acme.test', secure: true, sameSite: 'None' },
  ]);
});
