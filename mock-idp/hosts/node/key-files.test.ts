import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testKey } from '../../app-types/saml/testing/wiki.ts';
import { HUB, testMock } from '../../testing/test-mock.ts';
import { scratchFolder, serveCli } from '../testing/cli.ts';
import { keyFiles } from './key-files.ts';

const [hub, spoke] = [await testKey('hub'), await testKey('spoke')];
const edited = (changes) => JSON.stringify({ version: 1, ...hub, ...changes });

async function askForKeys(state: string) {
  const mock = testMock(undefined, { keyStore: keyFiles(state) });
  const response = await mock.fetch(`${HUB}/oidc/2/certs`);
  return { status: response.status, body: await response.text(), log: mock.logged.join('\n') };
}

test('two servers that start on one state folder serve the same key, from one private file', async () => {
  const state = scratchFolder();
  const servers = await Promise.all([1, 2].map(() => serveCli(['--state', state])));
  const [one, other] = await Promise.all(
    servers.map(async ({ url }) => (await fetch(`${url}/idp/hub/oidc/2/certs`)).json()),
  );
  const file = join(state, 'keys', 'hub.json');
  expect(other).toEqual(one);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toMatchObject({ version: 1, kid: one.keys[0].kid });
  expect(readdirSync(join(state, 'keys')).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);
});

test("a writer who comes second gets the first one's key", async () => {
  const store = keyFiles(scratchFolder());
  await store.add('hub', hub);
  expect((await store.add('hub', spoke)).kid).toBe(hub.kid);
});

test.each([
  ['is empty', '', 'not JSON'],
  ['is cut short', edited({}).slice(0, 500), 'not JSON'],
  ['is newer', edited({ version: 2 }), 'It has version 2'],
  ['lacks a part', edited({ privateJwk: hub.publicJwk }), 'privateJwk.d is missing'],
  ['has halves of two keys', edited({ privateJwk: spoke.privateJwk }), 'does not match'],
  ["has another key's certificate", edited({ certificate: spoke.certificate }), 'for another key'],
  ['has an unreadable certificate', edited({ certificate: 'a' }), 'cannot be imported'],
  ['has an unusable number', edited({ privateJwk: { ...hub.privateJwk, n: 'AA' } }), 'is damaged'],
])('a file that %s is named, and left as it is', async (_, content, cause) => {
  const state = scratchFolder();
  const file = join(state, 'keys', 'hub.json');
  mkdirSync(join(state, 'keys'));
  writeFileSync(file, content);
  expect(await askForKeys(state)).toEqual({
    status: 424,
    body: expect.stringContaining('hub.json'),
    log: expect.stringContaining(cause),
  });
  expect(readFileSync(file, 'utf8')).toBe(content);
});

// No file modes here: they do not stop root.
test.each([
  ['read', (state) => writeFileSync(join(state, 'keys'), '')],
  ['written to', (state) => mkdirSync(join(state, 'keys', '.gitignore'), { recursive: true })],
])('a state folder that cannot be %s is named', async (action, spoil) => {
  const state = scratchFolder();
  spoil(state);
  const log = expect.stringContaining(`The state folder ${state} cannot be ${action}`);
  expect(await askForKeys(state)).toMatchObject({ status: 424, log });
});
