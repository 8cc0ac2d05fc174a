// The mock has a process of its own, since Playwright replaces a worker after each failed test.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { messageOf } from '../../formats/refusal.ts';
import { packageFile } from '../node/package-files.ts';
import { closeLeases, isAlive, isLeased, openLeases } from './leases.ts';
import type { Plan } from './options.ts';

const WATCH_MS = 100;
const SCRIPT = `import { once } from 'node:events';
import { _keepMock } from 'launchpath/playwright';
const [{ plan, runner }] = await once(process, 'message');
await _keepMock(plan, runner);`;

/** Resolves once the mock listens, or with the reason why it does not. */
export function startKeeper(plan: Plan, runner: number): Promise<{ failure?: string }> {
  const keeper = spawn(process.execPath, ['--input-type=module', '--eval', SCRIPT], {
    cwd: packageFile('.'),
    // Otherwise Windows ends it with the worker.
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let errors = '';
  keeper.stderr?.on('data', (chunk) => (errors += chunk));
  return new Promise((resolve) => {
    const onError = (error: Error | null): void => void (error && resolve({ failure: error.message }));
    keeper.on('error', onError).send({ plan, runner }, onError);
    keeper.once('close', (code) => resolve({ failure: errors.trim() || `Its process ended with ${code}.` }));
    keeper.once('message', () => {
      keeper.stderr?.destroy();
      keeper.disconnect();
      keeper.unref();
      resolve({});
    });
  });
}

/** Not for tests to call: the main function of the mock's process. It ends after the last run that uses it. */
export async function keepMock(plan: Plan, runner: number): Promise<never> {
  // The worker stops reading, and may be gone.
  process.stderr.on('error', () => {});
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit());
  try {
    await serve(plan);
  } catch (error) {
    await new Promise((resolve) => process.stderr.write(messageOf(error), resolve));
    process.exit(1);
  }
  process.send?.('listening', () => {});
  while (isAlive(runner) || isLeased(plan)) await pause(WATCH_MS);
  process.exit();
}

async function serve(plan: Plan): Promise<void> {
  const { host, port, config, controlToken, folder, state = temporaryFolder() } = plan;
  process.chdir(folder);
  const { startServer } = await import('../node/server.ts');
  await startServer({ host, port, config, state, controlToken, ownsProcess: true });
  process.once('exit', () => closeLeases(plan));
  openLeases(plan);
}

function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'launchpath-keys-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
