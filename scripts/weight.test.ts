import { relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';

const PORTAL_ONLY = /^(index\.html|src\/(app|auth|ui|features\/(profile|sign-in))\/)/;
const MOCK_PACKAGE = /node_modules\/(msw|zod|idb-keyval|xml-crypto|quickjs)/;

let chunks;

beforeAll(async () => {
  // Vitest sets it to "test", which would bring in React's development build.
  vi.stubEnv('NODE_ENV', 'production');
  vi.stubEnv('VITE_OIDC_AUTHORITY', 'https://login.example/oidc/2');
  vi.stubEnv('VITE_OIDC_CLIENT_ID', 'my-client');
  const { output } = await build({ logLevel: 'warn', build: { write: false } });
  chunks = output.filter(({ type }) => type === 'chunk');
});
afterAll(() => vi.unstubAllEnvs());

test('built for a real provider, the portal holds no mock, lab, diagram, control or service-worker code', () => {
  const modules = chunks
    .flatMap(({ moduleIds }) => moduleIds)
    .filter((id) => !id.startsWith('\0'))
    .map((id) => relative('.', id).replaceAll('\\', '/'));
  const own = modules.filter((path) => !path.includes('node_modules/'));
  expect(own).toContain('src/auth/protocol/code-flow.ts');
  expect(own.filter((path) => !PORTAL_ONLY.test(path) || /diagram|trace/.test(path))).toEqual([]);
  expect(modules.filter((path) => MOCK_PACKAGE.test(path))).toEqual([]);

  const code = chunks.map((chunk) => chunk.code).join('\n');
  expect(code.match(/login\.example/)).not.toBeNull();
  expect(code.match(/_mock|idp\/hub|serviceWorker/g)).toBeNull();
});

test('its JavaScript is at most 150 kB gzipped', async ({ annotate }) => {
  const bytes = chunks.reduce((sum, { code }) => sum + gzipSync(code).length, 0);
  await annotate(`${bytes} bytes`);
  expect(bytes).toBeLessThanOrEqual(150_000);
});
