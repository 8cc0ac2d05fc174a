import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createMock } from '../create-mock.ts';
import { runCli, scratchFolder, serveCli } from '../testing/cli.ts';

const WARNING = /^Warning: .*shoe_size/m;

function configWithWarning() {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'users.csv'), 'username,shoe_size\nada,38\n');
  writeFileSync(join(folder, 'world.yaml'), 'tenants: { acme: { users_file: users.csv } }');
  return join(folder, 'world.yaml');
}

test('check prints a warning apart from its JSON, and succeeds', () => {
  const { status, stdout, stderr } = runCli(['check', configWithWarning()]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(WARNING)]);
  expect(JSON.parse(stdout).tenants.acme.users).toHaveLength(1);
});

test("serve prints a warning, through startServer's log", async () => {
  await expect.poll((await serveCli(['--config', configWithWarning()])).output).toMatch(WARNING);
});

test('createMock passes a warning to its log', () => {
  const lines: string[] = [];
  createMock(configWithWarning(), { log: (line) => lines.push(line) });
  expect(lines).toEqual([expect.stringMatching(WARNING)]);
});
