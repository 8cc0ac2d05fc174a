import { createPrivateKey, X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testKey } from '../../app-types/saml/testing/wiki.ts';
import { parseConfig } from '../../config/parse.ts';
import { ConfigError, describeProblem } from '../../config/problems.ts';
import { readUsersCsv } from '../../config/users-csv.ts';
import { bodyOf } from '../../formats/pem.ts';
import { readIdpMetadata } from '../../formats/saml/idp-metadata.ts';
import { scratchFolder } from '../testing/cli.ts';
import { loadConfig } from './load-config.ts';
import { createNodeRuntime } from './node-runtime.ts';

const [key, next] = await Promise.all([testKey('wiki'), testKey('spoke')]);
const utf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');

function load(tenant, files = {}, onWarning?) {
  const folder = scratchFolder();
  const all = { 'c.json': utf16(JSON.stringify({ tenants: { acme: tenant } })), ...files };
  for (const [name, content] of Object.entries(all)) writeFileSync(join(folder, name), content);
  return loadConfig(join(folder, 'c.json'), undefined, onWarning);
}

const roles = [{ name: 'Staff' }, { name: 'Finance' }];
const fromCsv = (csv) =>
  load({ roles, users: [{ username: 'first' }], users_file: 'u.csv' }, { 'u.csv': csv });
const CSV = `firstname,lastname,email,password,role,status,custom_attribute_Team
Zoë,"One, Jr",zoe@acme.example,007,Staff|Finance,1,Blue
Bo,Two,bo@acme.example,no,,Locked,
`;
const separated = (by) => CSV.replace(/,(?! )/g, by);

test.each([
  ['commas', CSV],
  ['semicolons in Windows-1252', Buffer.from(separated(';'), 'latin1')],
  ['tabs in UTF-16', utf16(separated('\t'))],
  ['a sep= line', `sep=:\n${separated(':')}`],
  ['a title', `Users, by email, of Acme\n\n${separated(';')}`],
  ['empty rows and columns', CSV.replaceAll('\n', ',,\n,,,\n\n')],
  ['other headings', CSV.replace('firstname,lastname,email', 'First Name,LASTNAME, E-Mail')],
  ['a column that has no place', CSV.replace('Team', 'Team,group').replace('Blue', 'Blue,Admins')],
  ['a formula that keeps zeros', CSV.replace('007', '="007"')],
])('a CSV with %s gives the same world as users written out', (_name, csv) => {
  const zoe = { firstname: 'Zoë', lastname: 'One, Jr', email: 'zoe@acme.example', password: '007' };
  const users = [
    { username: 'first' },
    { ...zoe, roles: ['Staff', 'Finance'], custom_attributes: { Team: 'Blue' } },
    { firstname: 'Bo', lastname: 'Two', email: 'bo@acme.example', password: 'no', status: 'locked' },
  ];
  expect(fromCsv(csv)).toEqual(load({ roles, users }));
});

test('a CSV gives the texts that the REST API shows, and a status by its number', () => {
  const csv = 'email,External ID,member_of,status\na@acme.example,007,"CN=Ops,DC=acme",7';
  expect(fromCsv(csv).tenants.acme.users[1]).toMatchObject({
    external_id: '007',
    member_of: 'CN=Ops,DC=acme',
    status: 'password_pending',
  });
});

test.each(['Remarks', 'Notes', 'Site', 'State'])(
  'the unknown column %s is skipped with a warning',
  (name) => {
    const warnings = [];
    const files = { 'u.csv': `Users\nEmail,Surname,${name}\na@acme.example,User,checked\n` };
    const config = load({ users_file: 'u.csv' }, files, (warning) => warnings.push(describeProblem(warning)));
    expect(config).toEqual(load({ users: [{ email: 'a@acme.example', lastname: 'User' }] }));
    expect(warnings).toEqual([
      expect.stringContaining(`u.csv:2: "${name}" is not a known column, so it is skipped`),
    ]);
  },
);

test.each(['pasword', 'rols', 'stauts', 'Depratment', 'custom_atribute_Team'])(
  'the near miss %s is an error',
  (name) => {
    expect(() => fromCsv(`email,${name}\na@acme.example,x`)).toThrow('did you mean');
  },
);

test("a CSV's errors name its file and line, all at once", () => {
  const csv =
    'Title\nemail,titel,role,phone\na@x,"two\nlines",Staf\nnone\n\nA@x\nb@x,,,1.5E+10\nc@x,,,,more\n"d@x';
  const lines = [
    /u.csv:2: "titel" is not a known column; did you mean "title"\?/,
    /u.csv:3: roles: "Staf" names no role; did you mean "Staff"\?/,
    /u.csv:5: email: is not an email address/,
    /u.csv:7: username: "a@x" is a duplicate, first at .*u.csv:3/,
    /u.csv:8: the phone .* has lost digits.*/,
    /u.csv:9: cell 5 is under no heading.*/,
    /u.csv:10: has a quote that is not closed/,
  ];
  expect(() => fromCsv(csv)).toThrow(new RegExp(lines.map(({ source }) => source).join('\n.*')));
  expect(() => fromCsv('a,hunter2')).toThrow(/u.csv:1: has no header row/);
  expect(() => fromCsv('email,Email')).toThrow('"Email" is a duplicate');
});

test('every row of any CSV is read or reported', () => {
  const body = fc.string({ unit: fc.constantFrom(...'a,;"\n\t =') });
  const accounted = (text) => {
    const problems = [];
    const rows = readUsersCsv(`email,password\nx${text}`, 'u.csv', problems);
    expect([...rows, ...problems].map(({ line }) => line)).toContain(2);
  };
  fc.assert(fc.property(body, accounted), { seed: 7 });
});

const pair = { signing_key: key.pem(), certificate: key.certificate };
const paths = { signing_key: 'key.pem', certificate: '.\\cert.cer' };
const der = new X509Certificate(key.certificate).raw;

test.each([
  ['bare base64', { signing_key: bodyOf(key.pem()), certificate: bodyOf(key.certificate) }, {}],
  ['files', paths, { 'key.pem': utf16(key.pem()), 'cert.cer': der }],
  [
    'bundles',
    paths,
    {
      'key.pem': key.certificate + key.pem(),
      'cert.cer': `Bag Attributes\n${key.certificate}\n${next.certificate}`,
    },
  ],
])('a key and its certificate as %s give the same world as PEM', (_name, tenant, files) => {
  expect(load(tenant, files)).toEqual(load(pair));
});

test.each(['pkcs1', 'pkcs8'])('a bare %s key becomes a PEM that OpenSSL reads', (type) => {
  const original = createPrivateKey(key.pem());
  const signing_key = original.export({ type, format: 'der' }).toString('base64');
  expect(createPrivateKey(load({ signing_key }).tenants.acme.signing_key).equals(original)).toBe(true);
});

const binding = (name) => `Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-${name}"`;
const keyOf = (use, { certificate }) =>
  `<m:KeyDescriptor use="${use}"><KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#"><X509Data>
  <X509Certificate>\n${bodyOf(certificate)}&#13;\n</X509Certificate></X509Data></KeyInfo></m:KeyDescriptor>`;
const PROTOCOLS =
  'protocolSupportEnumeration="urn:oasis:names:tc:SAML:1.1:protocol urn:oasis:names:tc:SAML:2.0:protocol"';
// The shape of an AD FS export: WS-Federation roles, then both SAML roles.
const ENTITY = `<m:EntityDescriptor entityID="urn:fs">
  <m:RoleDescriptor xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="fed:SecurityTokenServiceType">${keyOf('signing', next)}</m:RoleDescriptor>
  <m:SPSSODescriptor ${PROTOCOLS}>${keyOf('encryption', next)}${keyOf('signing', key)}
    <m:AssertionConsumerService ${binding('Artifact')} Location="https://fs.test/artifact" index="0"/>
    <m:AssertionConsumerService ${binding('POST')} Location="https://fs.test/acs" index="1"/>
  </m:SPSSODescriptor>
  <m:IDPSSODescriptor ${PROTOCOLS}>${keyOf('signing', key)}${keyOf('signing', next)}
    <m:SingleSignOnService ${binding('POST')} Location="https://fs.test/post"/>
    <m:SingleSignOnService ${binding('Redirect')} Location="https://fs.test/sso"/>
  </m:IDPSSODescriptor>
</m:EntityDescriptor>`;
const exported = (entities) => `<?xml version="1.0" encoding="utf-16"?>\n<!-- Exported -->
<m:EntitiesDescriptor xmlns:m="urn:oasis:names:tc:SAML:2.0:metadata">${entities}</m:EntitiesDescriptor>`;
const idpWith = (metadata) => ({ trusted_idps: [{ name: 'FS', metadata }] });

test('exported metadata is read from a file for both roles, and the result stands without the file', () => {
  const config = load(
    { ...idpWith('fs.xml'), apps: [{ name: 'FS', saml: { metadata: 'fs.xml' } }] },
    { 'fs.xml': utf16(exported(ENTITY)) },
  );
  const saml = {
    entity_id: 'urn:fs',
    acs_url: 'https://fs.test/acs',
    // The metadata's other ACS has a binding that the mock does not use, so only this index may be asked for.
    acs_urls: { 1: 'https://fs.test/acs' },
    certificate: key.certificate,
    encryption_certificate: next.certificate,
  };
  expect(config).toEqual(load({ ...idpWith(exported(ENTITY)), apps: [{ name: 'FS', saml }] }));
  expect(parseConfig(JSON.parse(JSON.stringify(config)))).toEqual(config);
  const idp = readIdpMetadata(config.tenants.acme.trusted_idps[0].metadata);
  expect(idp.redirectSsoUrl).toBe('https://fs.test/sso');
  expect(idp.certificates.map(bodyOf)).toEqual([key.certificate, next.certificate].map(bodyOf));
});

test.each([
  [/^[^\n]*certificate: there is no file .*gone\.pem$/, { certificate: 'gone.pem' }],
  [/users_file: there is no file/, { users_file: 'gone.csv' }],
  [
    /signing_key: is not an unencrypted RSA private key[^\n]*2048"$/,
    { signing_key: bodyOf(key.pem()).slice(9, 300) },
  ],
  [/metadata: c.json is not XML$/, idpWith('c.json')],
  [/metadata: cannot be read.*no IDPSSODescriptor/, idpWith(exported(ENTITY.replaceAll('IDPSSO', 'Other')))],
  [/metadata: has no whole RSA certificate/, idpWith(exported(ENTITY.replaceAll('\nMII', '\n')))],
  [/Several entities/, idpWith(exported(ENTITY + ENTITY))],
])('refuses with %s', (message, tenant) => {
  expect(() => load(tenant)).toThrow(ConfigError);
  expect(() => load(tenant)).toThrow(message);
});

test('a file over the size limit is refused', () => {
  expect(() => fromCsv(Buffer.alloc(11 << 20))).toThrow('u.csv is over the size limit of 10 MB');
});

test("a hook's file is decoded like the config", async () => {
  const config = load({ hooks: [{ file: 'hook.js', timeout: '2' }] }, { 'hook.js': utf16('// é\n') });
  const [{ file, timeout }] = config.tenants.acme.hooks;
  expect([await createNodeRuntime(config, {}).readFile(file), timeout]).toEqual(['// é\n', 2]);
});
