// The mock has a process of its own, since Playwright replaces a worker after each failed test.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import * as z from 'zod';
import { messageOf } from '../../formats/refusal.ts';
import { packageFile } from '../node/package-files.ts';
import { closeLeases, isAlive, isLeased, openLeases } from './leases.ts';
import type { StartOptions } from './options.ts';

const WATCH_MS = 100;
const SCRIPT = `import { once } from 'node:events';
import { _keepMock } from 'launchpath/playwright';
const [{ plan, runner }] = await once(process, 'message');
await _keepMock(plan, runner);`;

const listening = z.object({ warnings: z.array(z.string()) });

/** Resolves with the config's warnings once the mock listens, or with the reason why it does not. */
export function spawnMockProcess(
  plan: StartOptions,
  runner: number,
): Promise<{ failure?: string; warnings?: string[] }> {
  const child = spawn(process.execPath, ['--input-type=module', '--eval', SCRIPT], {
    cwd: packageFile('.'),
    // Without this, Windows ends the mock's process when the worker ends.
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let errors = '';
  child.stderr?.on('data', (chunk) => (errors += chunk));
  return new Promise((resolve) => {
    const onError = (error: Error | null): void => void (error && resolve({ failure: error.message }));
    child.on('error', onError).send({ plan, runner }, onError);
    child.once('close', (code) => resolve({ failure: errors.trim() || `Its process ended with ${code}.` }));
    child.once('message', (message) => {
      child.stderr?.destroy();
      child.disconnect();
      child.unref();
      resolve(listening.parse(message));
    });
  });
}

/** The main function of the mock's process, which ends after the last run that uses it. Tests never call it. */
export async function keepMock(plan: StartOptions, runner: number): Promise<never> {
  // The worker stops reading stderr once the mock listens, so a later write may fail.
  process.stderr.on('error', () => {});
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit());
  try {
    const warnings = await serve(plan);
    process.send?.({ warnings }, () => {});
  } catch (error) {
    await new Promise((resolve) => process.stderr.write(messageOf(error), resolve));
    process.exit(1);
  }
  while (isAlive(runner) || isLeased(plan)) await pause(WATCH_MS);
  process.exit();
}

/** Gives what the server logged while it started. */
async function serve(plan: StartOptions): Promise<string[]> {
  const { host, port, config, controlToken, folder, state = temporaryFolder() } = plan;
  process.chdir(folder);
  const { startServer } = await import('../node/server.ts');
  const warnings: string[] = [];
  let isStarting = true;
  const log = (line: string): void => void (isStarting && warnings.push(line));
  await startServer({ host, port, config, state, controlToken, log, ownsProcess: true });
  isStarting = false;
  process.once('exit', () => closeLeases(plan));
  openLeases(plan);
  return warnings;
}

function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'launchpath-keys-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
