import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { TEST_STATE } from '../../testing/test-mock.ts';
import { packageFile } from '../node/package-files.ts';

/** The built CLI: `npm test` builds it first. */
export const CLI = packageFile('dist/node/cli.js');

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'launchpath-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const runCli = (args: string[], cwd?: string) =>
  spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: 'utf8', timeout: 25_000 });

/** `launchpath serve` on a free port, until the test ends. */
export async function serveCli(args: string[] = [], cwd?: string) {
  const child = spawn(process.execPath, [CLI, 'serve', '--port', '0', '--state', TEST_STATE, ...args], {
    cwd,
  });
  const closed = once(child, 'close');
  onTestFinished(async () => void (child.kill(), await closed));
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        const found = /listening on (\S+)\s/.exec((output += chunk));
        if (found) resolve(found[1]);
      });
    }
    void closed.then(() => reject(new Error(output)));
  });
  return { url, child, closed, output: () => output };
}
