import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { CLI, scratchFolder } from '../../testing/cli.ts';
import { worldAt } from './outside.ts';

export function configFile() {
  const file = join(scratchFolder(), 'config.json');
  writeFileSync(file, JSON.stringify(worldAt()));
  return file;
}

/** Starts the built CLI with no proxy settings but those of `env`. */
export function startCli(args: string[], env = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { env: { PATH: process.env.PATH, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));
  onTestFinished(async () => void (child.kill(), await ended));
  return { child, output, ended };
}
