// A mock that the fixture started has a folder, in which each run that uses it leaves its process id.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { StartOptions } from './options.ts';

const FORMAT_VERSION = 1;
const WORLD_FILE = 'world.json';

export function leaseFolder({ port }: Pick<StartOptions, 'port'>): string {
  return join(tmpdir(), `launchpath-v${FORMAT_VERSION}-${process.getuid?.() ?? 'user'}-${port}`);
}

/**
 * Only the process that holds the port calls this, so an existing folder was left by a mock that was killed.
 */
export function openLeases(plan: StartOptions): void {
  closeLeases(plan);
  mkdirSync(leaseFolder(plan), { mode: 0o700 });
  writeFileSync(join(leaseFolder(plan), WORLD_FILE), worldOf(plan));
  writeFileSync(join(leaseFolder(plan), `keeper-${process.pid}`), '');
}

export function closeLeases(plan: StartOptions): void {
  rmSync(leaseFolder(plan), { recursive: true, force: true });
}

/** Keeps the mock up while `runner` lives. A mock that was started by hand needs no lease. */
export function takeLease(plan: StartOptions, runner: number): void {
  if (!isFixtureMock(plan)) return;
  const namesWorld = plan.config !== undefined || plan.state !== undefined;
  if (namesWorld && readFileSync(join(leaseFolder(plan), WORLD_FILE), 'utf8') !== worldOf(plan)) {
    throw new Error(
      `The mock on port ${plan.port} was started with another config or state. Give each its own launchpathOptions.port.`,
    );
  }
  writeFileSync(join(leaseFolder(plan), `runner-${runner}`), '');
}

export function isFixtureMock(plan: StartOptions): boolean {
  return hasLive(plan, 'keeper');
}

export function isLeased(plan: StartOptions): boolean {
  return hasLive(plan, 'runner');
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0); // Signal 0 only checks that the process exists.
  } catch {
    return false;
  }
}

function hasLive(plan: StartOptions, role: 'keeper' | 'runner'): boolean {
  const names = existsSync(leaseFolder(plan)) ? readdirSync(leaseFolder(plan)) : [];
  return names.some((name) => name.startsWith(`${role}-`) && isAlive(Number(name.slice(role.length + 1))));
}

function worldOf({ config, state }: StartOptions): string {
  return JSON.stringify({ config, state });
}
