// Follows "Copying it into your app" in the manual of the installed package, in a new Vite project.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { expect, vi } from 'vitest';
import { findChromium } from '../chromium.js';
import { freePort } from '../free-port.js';
import { QUIET, run, userEnv } from './consumer.ts';

export const LOOPBACK_ONLY = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost';

export async function createViteProject(app: string, tarball: string) {
  const template = ['--template', 'react-ts', '--no-interactive'];
  await run(dirname(app), 'npm', 'create', '--yes', ...QUIET, 'vite@9', basename(app), '--', ...template);
  await run(app, 'npm', 'install', '--save-dev', tarball, ...QUIET);

  const guide = readFileSync(join(app, 'node_modules/launchpath/docs/guides/portal.md'), 'utf8');
  const steps = guide.slice(guide.indexOf('## Copying it into your app'));
  const firstBlock = (language: string) => steps.split('```' + language + '\n')[1].split('```')[0];
  await run(app, 'sh', '-ec', firstBlock('sh').replace('npm install', `$& ${QUIET.join(' ')}`));
  writeFileSync(join(app, 'vite.config.ts'), firstBlock('ts'));
  writeFileSync(join(app, 'src/main.tsx'), firstBlock('tsx'));
}

/** Runs the project's `vite` with these arguments until `use` ends. */
export async function withVite(
  app: string,
  args: string[],
  use: (url: string, printed: () => string) => Promise<void>,
) {
  const port = String(await freePort());
  const url = `http://localhost:${port}`;
  const vite = spawn('node', ['node_modules/vite/bin/vite.js', ...args, '--port', port, '--strictPort'], {
    cwd: app,
    env: userEnv,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let printed = '';
  for (const stream of [vite.stdout, vite.stderr]) stream.on('data', (chunk) => (printed += chunk));
  const closed = once(vite, 'close');
  try {
    // The global `expect.poll` cannot tell which of several concurrent tests calls it.
    await vi.waitFor(async () => expect(await fetch(url)).toHaveProperty('ok', true), { timeout: 60_000 });
    await use(url, () => printed);
  } catch (error) {
    console.error(printed);
    throw error;
  } finally {
    vite.kill();
    await closed;
  }
}

/** Starts the project's dev server, and gives `use` a browser page whose base URL is that server. */
export async function withDevServer(app: string, use: (page: Page) => Promise<void>) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: [LOOPBACK_ONLY] });
  try {
    await withVite(app, [], async (baseURL) => use(await browser.newPage({ baseURL })));
  } finally {
    await browser.close();
  }
}
