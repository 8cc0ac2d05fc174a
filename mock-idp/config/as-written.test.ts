import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { decodeText } from '../formats/decode-text.ts';
import { parseConfig } from './parse.ts';
import { ConfigError } from './problems.ts';
import { readConfig } from './read.ts';

const CLEAN = `version: 1
tenants:
  acme:
    name: Café “€” Œuvre
    roles: [{ id: 7, name: Staff }]
    users:
      - id: 5
        username: ada
        email: ada@acme.example
        password: hunter2
        roles: [Staff]
        status: password_expired
    apps:
      - name: Mine
        visible: false
        oidc: { client_id: '123', id_token_ttl: 60, params: { mail: email } }
      - name: Wiki
        saml: { entity_id: wiki, acs_url: /acs, sign: both, name_id_format: persistent }
      - name: Form
        form: { login_url: /login, credentials: { ada: { username: a, password: b } } }
    trusted_idps:
      - { name: Self, protocol: oidc, tenant: acme, app_id: 1001, email_domains: [globex.example] }
`;
const read = (source) => readConfig(source, 'c.yaml');
const world = read(CLEAN);
const RUNS = { seed: 7, numRuns: 100 };

function errorOf(run) {
  try {
    run();
  } catch (error) {
    if (error instanceof ConfigError) return error.message;
    throw error;
  }
  return '';
}
const errorIn = (source) => errorOf(() => read(source));

const utf16 = (text) => Buffer.from(text, 'utf16le');
const CP1252 = { '“': '\x93', '”': '\x94', '€': '\x80', Œ: '\x8c' };

test.each([
  ['UTF-8 with a BOM', Buffer.from(`\uFEFF${CLEAN}`)],
  ['UTF-16 LE with a BOM', utf16(`\uFEFF${CLEAN}`)],
  ['UTF-16 BE with a BOM', utf16(`\uFEFF${CLEAN}`).swap16()],
  ['UTF-16 LE', utf16(CLEAN)],
  ['UTF-16 BE', utf16(CLEAN).swap16()],
  [
    'Windows-1252',
    Buffer.from(
      CLEAN.replace(/[“”€Œ]/g, (char) => CP1252[char]),
      'latin1',
    ),
  ],
  ['CRLF', Buffer.from(CLEAN.replaceAll('\n', '\r\n'))],
  ['lone CR', Buffer.from(CLEAN.replaceAll('\n', '\r'))],
  ['JSON with tabs', Buffer.from(JSON.stringify({ $schema: 'x', ...parse(CLEAN) }, null, '\t'))],
])('%s gives the same world', (_name, bytes) => {
  expect(read(decodeText(bytes))).toEqual(world);
  expect(world.tenants.acme.name).toBe('Café “€” Œuvre');
});

test.each([
  [[0xff, 0xfe, 0, 0, 97, 0, 0, 0]],
  [[97, 0x81]],
  [[0xef, 0xbb, 0xbf, 0xe9]],
  [[0xc3, 0xa9, 32, 0xe9]],
  [[0xc8, 0xe2, 0xe0, 0xed]],
])('the bytes %j are refused as no text', (bytes) =>
  expect(() => decodeText(Uint8Array.from(bytes))).toThrow('save it as UTF-8'),
);

test.each([
  ['version: 1', 'version: "1"'],
  ['id: 5', 'id: " 5 "'],
  ['app_id: 1001', "app_id: '1001'"],
  ["'123'", '123'],
  ['ttl: 60', 'ttl: "60"'],
  ['false', '"False"'],
  ['false', 'no'],
  ['ada@acme.example', '" Ada@ACME.example "'],
  ['[globex.example]', '" @Globex.Example"'],
  ['  acme:', '  Acme:'],
  ['tenant: acme', 'tenant: ACME'],
  ['password_expired', 'Password Expired'],
  ['sign: both', 'sign: " BOTH"'],
  ['protocol: oidc', 'protocol: OIDC'],
  ['persistent', 'Persistent'],
  ['mail: email', 'mail: Email'],
  ['roles: [Staff]', 'roles: Staff'],
  ['[Staff]', '[STAFF]'],
  ['    apps:', '        phone:\n        title: ""\n        company: null\n    policies: ~\n    apps:'],
  ['- id: 5', '- <<: { id: 5, username: other }'],
  [/Staff( [^]*)Staff/, '&staff Staff$1*staff'],
])('%s written as %j gives the same world', (from, to) => {
  expect(CLEAN.replace(from, to)).not.toBe(CLEAN);
  expect(read(CLEAN.replace(from, to))).toEqual(world);
});

test.each(['007', '1e3', 'no', 'true', '0x1F', '1.10', '+15555550100', 'Null', '2024-01-02'])(
  'the text %s is kept as typed',
  (typed) => {
    const config = read(CLEAN.replace('hunter2', `${typed}\n        phone: ${typed}`));
    expect(config.tenants.acme.users[0]).toMatchObject({ password: typed, phone: typed });
  },
);

test('all errors come at once, each with its line and the nearest valid word', () => {
  const broken = CLEAN.replace('password: h', 'pasword: h')
    .replace('[Staff]', '[Staf]')
    .replace('password_expired', 'lokced\n        id: 6\n      - { username: ADA }')
    .replace('ttl: 60', 'ttl: soon')
    .replace('{ ada:', '{ adda:')
    .replace('tenant: acme', 'tenant: acne');
  expect(errorIn(broken).replaceAll('tenants.acme.', '').split('\n')).toEqual([
    'c.yaml:10: users[0].pasword: is not a known key; did you mean "password"?',
    'c.yaml:11: users[0].roles[0]: "Staf" names no role; did you mean "Staff"?',
    'c.yaml:12: users[0].status: "lokced" is not a known value; did you mean "locked"?',
    'c.yaml:13: the key "id" is a duplicate, first at c.yaml:7',
    'c.yaml:14: users[1].username: "ada" is a duplicate, first at c.yaml:8',
    'c.yaml:18: apps[0].oidc.id_token_ttl: is "soon"; expected a whole number',
    'c.yaml:22: apps[2].form.credentials.adda: "adda" names no user; did you mean "ada"?',
    'c.yaml:24: trusted_idps[0].tenant: "acne" names no tenant; did you mean "acme"?',
  ]);
});

test('a newer version is the only error', () => {
  expect(errorIn('new_key: 1\nversion: 2\n')).toBe(
    'c.yaml:2: version: 2 is newer than this Launchpath, which reads version 1: upgrade Launchpath',
  );
});

test.each([
  'null',
  '~',
  '#hunter2',
  '&hunter2',
  '*hunter2',
  '!hunter2',
  '|hunter2',
  '@hunter2',
  '{hunter2}',
  '[hunter2]',
  '"\\Uhunter2"',
  '"a"hunter2',
])('the password %s is refused, and not shown', (typed) => {
  const message = errorIn(CLEAN.replace('hunter2', typed));
  expect(message).toMatch(/^c\.yaml:10: /);
  expect(message).not.toContain('hunter');
});

test.each(['password:hunter2', 'password: a,hunter2'])('{ %s } is refused, and not shown', (typed) => {
  expect(errorIn(CLEAN.replace('password: b', typed))).toMatch(/^c\.yaml:20: An entry is not(?![^]*hunter)/);
});

const doubling = Array.from({ length: 40 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`);

test.each([
  ['size limit of 10 MB', '#'.repeat(11 << 20)],
  ['aliases repeat more than the limit of 10 MB', ['a0: &a0 x', ...doubling].join('\n')],
  ['limit of 50 levels', '['.repeat(100_000)],
  ['limit of 50 levels', '- '.repeat(100_000)],
  ['names no YAML anchor', 'tenants: &self { a: *self }'],
  ['second YAML document', `${CLEAN}---\n${CLEAN}`],
  ['no-break space', CLEAN.replace(': 1', ':\u00a01')],
  ['Markdown fence', `\`\`\`yaml\n${CLEAN}\`\`\`\n`],
  [
    '"AB" names no role',
    'tenants: { a: { roles: [name: ab, name: Ab], users: [{ username: u, roles: AB }] } }',
  ],
  ['is empty', '# nothing\n'],
  ['is a duplicate key, first at c.yaml:2', 'tenants:\n  a:\n  A:\n'],
  ['more than these 200 problems', `tenants: { a: { users: [${'x,'.repeat(300)}] } }`],
])('refuses with "%s"', (words, source) => expect(errorIn(source)).toContain(words));

test('10,000 users and 1,000 apps load', () => {
  const rows = (count, row) => Array.from({ length: count }, (_, at) => `      - ${row(at)}\n`).join('');
  const users = rows(10_000, (at) => `{ username: u${at}, roles: *all }`);
  const apps = rows(1000, (at) => `{ name: A, oidc: { client_id: c${at} } }`);
  const first = '      - { username: first, roles: &all [Staff] }\n';
  const { a } = read(
    `tenants:\n  a:\n    roles: [name: Staff]\n    users:\n${first}${users}    apps:\n${apps}`,
  ).tenants;
  expect([a.users.at(-1), a.apps.at(-1)]).toMatchObject([{ id: 10_101, roles: ['Staff'] }, { id: 2000 }]);
});

test('any quoted password is kept', () => {
  const kept = (password) => {
    const config = read(CLEAN.replace('hunter2', () => JSON.stringify(password)));
    expect(config.tenants.acme.users[0].password).toBe(password);
  };
  fc.assert(fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), kept), RUNS);
});

test('any damage to a file gives a config that reads as itself, or errors with lines', () => {
  const piece = fc.oneof(fc.string(), fc.constantFrom(...'&*!|>[]{}:,#?-"\n\t', '<<: ', '? ', '__proto__: '));
  const survives = (at, cut, text) => {
    const source = CLEAN.slice(0, at) + text + CLEAN.slice(at + cut);
    const message = errorIn(source);
    if (message) expect(message).toMatch(/^(c\.yaml:\d+: [^\n]+\n?)+$/);
    else expect(parseConfig(read(source))).toEqual(read(source));
  };
  fc.assert(fc.property(fc.nat(CLEAN.length), fc.nat(20), piece, survives), RUNS);
});

test('any value in any place throws nothing but a ConfigError', () => {
  const slots = (value) =>
    typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [[value, key], ...slots(value[key])])
      : [];
  const json = JSON.stringify(world);
  const survives = (at, value) => {
    const config = JSON.parse(json);
    const all = slots(config);
    const [parent, key] = all[at % all.length];
    parent[key] = value;
    expect(() => errorOf(() => parseConfig(config))).not.toThrow();
  };
  // This value cannot be turned into text, and JSON can hold it.
  slots(JSON.parse(json)).forEach((_, at) => survives(at, { toString: 1, valueOf: 1 }));
  fc.assert(
    fc.property(
      fc.nat(),
      fc.anything({ withBigInt: true, withDate: true, withNullPrototype: true }),
      survives,
    ),
    RUNS,
  );
});
