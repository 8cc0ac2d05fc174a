import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { parseConfig } from '../../config/parse.ts';
import { buildWorld } from '../../core/directory/world.ts';
import { createKeyRing } from '../../core/keys/keys.ts';
import { takeSpareKey } from '../../core/keys/spare-keys.ts';
import { startFirstKey, startLaunchKeys } from './early-keys.ts';

let folder;
let generateKey;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'launchpath-early-'));
  generateKey = vi.spyOn(crypto.subtle, 'generateKey');
});

afterEach(async () => {
  while (await takeSpareKey());
  generateKey.mockRestore();
  rmSync(folder, { recursive: true });
});

const worldOf = (...names) =>
  buildWorld(parseConfig({ tenants: Object.fromEntries(names.map((name) => [name, {}])) }));

function configFile(text) {
  writeFileSync(join(folder, 'world.yaml'), text);
  return join(folder, 'world.yaml');
}

test('a start with no keys makes two early, and each goes to one tenant', async () => {
  startFirstKey(undefined, folder);
  expect(generateKey).toHaveBeenCalledTimes(1);
  startLaunchKeys(worldOf('hub', 'spoke', 'partner'), folder);
  expect(generateKey).toHaveBeenCalledTimes(2);

  const ring = createKeyRing();
  const keys = await Promise.all(['hub', 'spoke', 'partner'].map((name) => ring.get(name)));
  expect(generateKey).toHaveBeenCalledTimes(3);
  expect(new Set(keys.map(({ kid }) => kid)).size).toBe(3);
});

test('a world of one tenant gets one key', () => {
  startFirstKey(configFile('tenants: { hub: {} }'), folder);
  expect(generateKey).toHaveBeenCalledTimes(1);
  startLaunchKeys(worldOf('hub'), folder);
  expect(generateKey).toHaveBeenCalledTimes(1);
});

test('no key is made early when keys are stored', () => {
  mkdirSync(join(folder, 'keys'));
  startFirstKey(undefined, folder);
  startLaunchKeys(worldOf('hub', 'spoke'), folder);
  expect(generateKey).not.toHaveBeenCalled();
});

test('no key is made early for a tenant whose config has one', () => {
  startFirstKey(configFile('tenants: { hub: { signing_key: hub.pem } }'), folder);
  const world = worldOf('hub');
  for (const tenant of world.tenants.values()) tenant.signing_key = 'a key';
  startLaunchKeys(world, folder);
  expect(generateKey).not.toHaveBeenCalled();
});

test('no key is made early for a config that cannot be read', () => {
  startFirstKey(join(folder, 'missing.yaml'), folder);
  startFirstKey(folder, folder);
  expect(generateKey).not.toHaveBeenCalled();
});
