// Packs a copy of the working tree, and installs it as a user would.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

const CHECKOUT = join(import.meta.dirname, '../..');
const NOT_SOURCE = /^(\.git|\.launchpath|node_modules|dist|test-results|playwright-report|blob-report)$/;
export const QUIET = ['--prefer-offline', '--no-audit', '--no-fund'];

/** Without Launchpath's settings, and what `npm test`, Vitest and a git hook put into the environment. */
export const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|command|config_local_prefix)|NODE_ENV$|NODE_PATH$|LAUNCHPATH_|VITEST|GIT_(DIR|INDEX_FILE|WORK_TREE)$)/.test(
        name,
      ),
  ),
);

export async function run(cwd: string, command: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: userEnv })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** A repository of the working tree, so that packing leaves the checkout's dist/ alone. */
export async function copyRepository(folder: string) {
  cpSync(CHECKOUT, folder, {
    recursive: true,
    filter: (path) => path === CHECKOUT || !NOT_SOURCE.test(basename(path)),
  });
  const settings = ['user.name=Test', 'user.email=test@example.test', 'commit.gpgsign=false'];
  await run(folder, 'git', 'init', '--quiet');
  await run(folder, 'git', 'add', '--all');
  await run(folder, 'git', ...settings.flatMap((each) => ['-c', each]), 'commit', '--quiet', '-m', 'Copy');
  return `git+${pathToFileURL(folder)}`;
}

export async function pack(repository: string) {
  symlinkSync(join(CHECKOUT, 'node_modules'), join(repository, 'node_modules'), 'junction');
  const printed = await run(repository, 'npm', 'pack', '--silent');
  return join(repository, printed.trim().split('\n').at(-1)!);
}

export function createProject(app: string, type: 'module' | 'commonjs') {
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), JSON.stringify({ private: true, type }));
}

export async function install(app: string, ...specs: string[]) {
  createProject(app, 'module');
  await run(app, 'npm', 'install', ...specs, ...QUIET);
}

/** Gives the app the optional peers that a user would install, from the checkout. */
export function linkPeers(app: string) {
  for (const name of ['vite', '@playwright/test']) {
    mkdirSync(join(app, 'node_modules', name, '..'), { recursive: true });
    symlinkSync(join(CHECKOUT, 'node_modules', name), join(app, 'node_modules', name), 'junction');
  }
}
