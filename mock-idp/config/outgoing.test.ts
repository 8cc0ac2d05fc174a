// How a config's `scim` and `webhooks` are read.
import { expect, test } from 'vitest';
import { parseConfig } from './parse.ts';
import { readConfig } from './read.ts';

const TEMPLATE = {
  rank: 2,
  code: '007',
  level: '2',
  vip: false,
  manager: null,
  emails: [{ primary: true, display: 'true', weight: 0.5, 1: '' }],
};
const scim = { url: 'http://roster.test/scim', template: TEMPLATE };
const config = { tenants: { acme: { apps: [{ name: 'Roster', oidc: { client_id: 'r' }, scim }] } } };

const readScim = (lines: string) =>
  readConfig(
    `tenants:
  acme:
    apps:
      - name: Roster
        oidc: { client_id: r }
        scim:
          url: http://roster.test/scim
          ${lines}`,
    'c.yaml',
  );

test.each([
  ['an object', () => parseConfig(config)],
  ['JSON', () => readConfig(JSON.stringify(config), 'c.json')],
  [
    'YAML',
    () =>
      readScim(`template:
            rank: 2
            code: 007
            level: "2"
            vip: False
            manager: null
            emails: [{ primary: true, display: 'true', weight: 0.5, 1: '' }]`),
  ],
])('a template in %s keeps the types of its values', (_form, read) => {
  expect(read().tenants.acme!.apps[0]!.scim!.template).toEqual(TEMPLATE);
});

test('a token after a template stays as it was typed', () => {
  const { tenants } = readScim('template: { a: 1 }\n          token: 1e5');
  expect(tenants.acme!.apps[0]!.scim!.token).toBe('1e5');
});

test.each([
  ['template: { userName: {$user.email} }', 'c.yaml:8: A macro goes inside quotes'],
  ['token: #abc', 'c.yaml:8: The token is something that YAML reads as nothing'],
])('%s is an error', (line, words) => {
  expect(() => readScim(line)).toThrow(words);
});

test("a password in a webhook's URL is an error, which does not repeat it", () => {
  const read = () =>
    parseConfig({ tenants: { acme: { webhooks: [{ url: 'http://me:hunter2@siem.test' }] } } });
  expect(read).toThrow('must have no password');
  expect(read).not.toThrow('hunter2');
});
