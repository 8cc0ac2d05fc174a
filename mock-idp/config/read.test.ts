import { expect, test } from 'vitest';
import { demoConfig } from '../testing/test-mock.ts';
import { parseConfig } from './parse.ts';
import { readConfig } from './read.ts';

const SMALL = `tenants:
  acme:
    users:
      - { username: demo.user, password: secret }
    apps:
      - name: Mine
        oidc: { client_id: mine, redirect_uris: [/auth] }
`;

test('ids, names and methods have defaults', () => {
  expect(readConfig(SMALL, 'small.yaml').tenants.acme).toMatchObject({
    name: 'acme',
    users: [{ id: 101, email: 'demo.user@acme.example', status: 'active' }],
    apps: [{ id: 1001, visible: true, oidc: { token_endpoint_auth_method: 'none', access_token_ttl: 3600 } }],
  });
});

test('an understood config reads as itself', () => {
  expect(parseConfig(JSON.parse(JSON.stringify(demoConfig())))).toEqual(demoConfig());
});

test.each([
  ['password:', 'pasword:', /^small\.yaml:4: tenants\.acme\.users\[0\]\.pasword: is not a known key/],
  ['password: secret', 'roles: [Staff]', /^small\.yaml:4: .*"Staff" names no role/],
  ['[/auth]', '[auth]', /^small\.yaml:7: .*is not a URL/],
  ['    apps:', '      - { username: Demo.User }\n    apps:', /^small\.yaml:5: .*is a duplicate/],
  ['tenants:', 'version: 2\ntenants:', /^small\.yaml:1: version: /],
  ['secret }', 'secret', /^small\.yaml:\d: /],
])('writing %j as %j is refused with file and line', (from, to, message) => {
  expect(() => readConfig(SMALL.replace(from, to), 'small.yaml')).toThrow(message);
});

const COMMENTED = `// The world of the tests
{ "tenants": { "acme": { /* one: app */
  "apps": [{ "name": "Web // /* x */", "oidc": { "client_id": "web", "params": {
    // roles go out as groups
    "groups": "roles", // it's "all"
  } } },] } } }`;

test('JSON may hold comments and trailing commas, and its errors keep their lines', () => {
  const [app] = readConfig(COMMENTED, 'c.json').tenants.acme.apps;
  expect([app.name, app.oidc.params]).toEqual(['Web // /* x */', { groups: 'roles' }]);
  expect(() => readConfig(COMMENTED.replace('"roles"', '"rolls"'), 'c.json')).toThrow(/^c\.json:5: /);
});

test('a JSON comment in text that is not JSON never becomes part of a key', () => {
  const text =
    '{ tenants: { acme: { users: [{ username: a, custom_attributes: {\n // note\n team: b } }] } } }';
  expect(() => readConfig(text, 'c.json')).toThrow(/^c\.json:2: A comment with/);
});

test('YAML in braces keeps its unquoted URLs', () => {
  const { acme } = readConfig('{ tenants: { acme: { base_url: https://a.test/x } } }', 'c.yaml').tenants;
  expect(acme.base_url).toBe('https://a.test/x');
});

test('a missing comma in commented JSON is reported on its own line', () => {
  const text = '// top\n{ "tenants": { "a": {\n // it: is\n "name": "x"\n "users": [] } } }';
  expect(() => readConfig(text, 'c.json')).toThrow(/^c\.json:[45]: /);
});

test.each([
  ['TEAM', [{ file: 'w.yaml', line: 2, message: expect.stringContaining('but one has "TEAM"') }]],
  ['Team', []],
])('a claim of the custom attribute Team, when a user has %s, gives these warnings', (name, expected) => {
  const text = `tenants: { a: { users: [{ username: a, custom_attributes: { ${name}: x } }],
    apps: [{ name: A, oidc: { client_id: a, params: { team: custom_attributes.Team } } }] } }`;
  const warnings = [];
  readConfig(text, 'w.yaml', undefined, (warning) => warnings.push(warning));
  expect(warnings).toMatchObject(expected);
});
