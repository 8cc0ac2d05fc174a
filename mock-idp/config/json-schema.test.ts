import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import * as z from 'zod';
import { packageFile } from '../hosts/node/package-files.ts';
import { demoConfig } from '../testing/test-mock.ts';
import { configJsonSchema } from './json-schema.ts';

const json = JSON.stringify(configJsonSchema());
const editor = z.fromJSONSchema(JSON.parse(json));
const demoWorld = readFileSync(packageFile('mock-idp/config/demo-world.yaml'), 'utf8');
const accepts = (yaml) => editor.safeParse(parse(yaml)).success;

test('config.schema.json is what `npm run schema` writes', async () => {
  const filepath = packageFile('config.schema.json');
  const formatted = await format(json, { ...(await resolveConfig(filepath)), filepath });
  await expect(formatted).toMatchFileSnapshot(filepath);
});

test.each([
  ['the demo world', demoWorld],
  ['the output of check', JSON.stringify(demoConfig())],
  ['a $schema key', `$schema: ./config.schema.json\n${demoWorld}`],
  ['a quoted id and a bare 007', 'tenants: { a: { users: [{ id: "7", username: a, password: 007 }] } }'],
  ['files', 'tenants: { a: { users_file: u.csv, apps: [{ name: A, saml: { metadata: sp.xml } }] } }'],
])('an editor accepts %s', (_name, yaml) => expect(accepts(yaml)).toBe(true));

test.each([
  ['password:', 'pasword:'],
  ['acs_url:', 'acs:'],
  ['status: locked', 'status: lokced'],
  ['id: 101', 'id: one'],
])('an editor marks %j written as %j', (from, to) =>
  expect(accepts(demoWorld.replace(from, to))).toBe(false),
);
