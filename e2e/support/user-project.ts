// A user's Playwright project, outside the checkout, with the built package in its node_modules.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { packageFile } from '../../mock-idp/hosts/node/package-files.ts';
import { findChromium } from '../../scripts/chromium.js';
import { freePort } from '../../scripts/free-port.js';
import { test as base, expect } from './test.ts';

const manifest = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
const OUTER_RUN = /^(PW_|PWTEST_|PLAYWRIGHT_(?!BROWSERS)|TEST_(WORKER|PARALLEL)_|LAUNCHPATH_|FORCE_COLOR$)/;

function install(folder: string) {
  const modules = join(folder, 'node_modules');
  for (const path of ['package.json', ...manifest.files])
    cpSync(packageFile(path), join(modules, 'launchpath', path), { recursive: true });
  for (const name of ['@playwright/test', '.bin/playwright', ...Object.keys(manifest.dependencies)]) {
    mkdirSync(dirname(join(modules, name)), { recursive: true });
    symlinkSync(packageFile(`node_modules/${name}`), join(modules, name), 'junction');
  }
}

function userProject(folder: string, url: string) {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_RUN.test(name)));
  const exec = (command: string, env = {}) =>
    new Promise<{ passed: boolean; output: string }>((resolve) => {
      const [file, ...args] = command.split(' ');
      const all = { ...inherited, CHROMIUM_PATH: findChromium(), LAUNCHPATH_URL: url, ...env };
      execFile(file, args, { cwd: folder, env: all }, (error, stdout, stderr) =>
        resolve({ passed: !error, output: stripVTControlCharacters(stdout + stderr) }),
      );
    });
  return {
    folder,
    /** A free port's, where the fixture starts its mock. */
    url,
    exec,
    /** `npm init` makes a CommonJS project. */
    copy(source: string, type: 'module' | 'commonjs') {
      cpSync(packageFile(source), folder, { recursive: true });
      writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type }));
    },
    async expectPasses(command: string, env = {}) {
      const { passed, output } = await exec(command, env);
      expect(passed, output).toBe(true);
      return output;
    },
  };
}

export const isListening = (url: string) =>
  fetch(`${url}/_mock/health`).then(
    () => true,
    () => false,
  );

export const test = base.extend<{ project: ReturnType<typeof userProject> }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  project: async ({}, use, testInfo) => {
    testInfo.slow();
    const folder = mkdtempSync(join(tmpdir(), 'launchpath-project-'));
    install(folder);
    const project = userProject(folder, `http://localhost:${await freePort()}`);
    await use(project);
    rmSync(folder, { recursive: true, force: true });
    await expect.poll(() => isListening(project.url), 'a mock outlasts its run').toBe(false);
  },
});

export { expect };
