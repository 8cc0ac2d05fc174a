import { expect, test, vi } from 'vitest';
import { testMock } from '../../testing/test-mock.ts';

const loaded = vi.hoisted(() => new Set<string>());
vi.mock('./tasks.ts', (original) => (loaded.add('queue'), original()));
vi.mock('./connection.ts', (original) => (loaded.add('client'), original()));

test('SCIM is loaded only once an app has it', async () => {
  const { control } = testMock(({ tenants }) => {
    for (const app of Object.values(tenants).flatMap(({ apps }) => apps)) delete app.scim;
  });
  await control.addUser({ username: 'ada' });
  const { syncProvisioning, flushProvisioning, provisioningTasks, retryProvisioning } = control;
  for (const call of [syncProvisioning, flushProvisioning, provisioningTasks, retryProvisioning])
    expect(await call()).toEqual({ tasks: [] });
  expect([...loaded]).toEqual([]);
  await control.addApp({
    name: 'Roster',
    oidc: { client_id: 'w' },
    scim: { url: 'http://roster.test/scim' },
  });
  await control.addUser({ username: 'bob' });
  expect([...loaded].sort()).toEqual(['client', 'queue']);
});
