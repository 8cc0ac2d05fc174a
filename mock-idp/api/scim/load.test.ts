import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';

test('SCIM is loaded only once an app has it', { timeout: 60_000 }, async () => {
  // Test files share their modules, so this one loads the mock afresh through a Vite server that has no port.
  const loaded: string[] = [];
  const note = (_code: string, id: string) =>
    void loaded.push(...(/api\/scim\/(.*)/.exec(id)?.slice(1) ?? []));
  const vite = await createServer({
    configFile: false,
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
    plugins: [{ name: 'note-loads', transform: note }],
  });
  onTestFinished(() => vite.close());
  const { createMock } = await vite.ssrLoadModule('/mock-idp/hosts/create-mock.ts');
  const { control } = createMock({ tenants: { acme: {} } });
  await control.addUser({ username: 'ada' });
  for (const call of ['syncProvisioning', 'flushProvisioning', 'provisioningTasks', 'retryProvisioning'])
    expect(await control[call]()).toEqual({ tasks: [] });
  expect(loaded.sort()).toEqual(['load.ts', 'task-counter.ts']);
  await control.addApp({
    name: 'Roster',
    oidc: { client_id: 'w' },
    scim: { url: 'http://roster.test/scim' },
  });
  expect(loaded).toContain('connection.ts');
});
