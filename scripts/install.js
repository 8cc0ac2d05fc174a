// Installs what is missing, so that `npm start` and `npm test` each work alone on a fresh machine.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { findChromium } from './chromium.js';
import { mayUseSudo } from './sudo-consent.js';

/** @type {(command: string, timeout?: number) => boolean} */
const run = (command, timeout) => spawnSync(command, { shell: true, stdio: 'inherit', timeout }).status === 0;

/** @type {(file: string) => Record<string, { version?: string, optional?: boolean }>} */
const packagesOf = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {});

/** @returns {void} */
function installPackages() {
  const installed = packagesOf('node_modules/.package-lock.json');
  const missing = Object.entries(packagesOf('package-lock.json')).some(
    ([path, { version, optional }]) => path !== '' && !optional && installed[path]?.version !== version,
  );
  if (missing && !run('npm ci --include=dev --ignore-scripts')) process.exit(1);
}

/** @returns {Promise<void>} */
async function installBrowser() {
  if (findChromium()) return;
  const { chromium } = await import('playwright');
  if (existsSync(chromium.executablePath())) return;
  if (run('npx playwright install chromium', 300_000)) return;

  const sudo = process.getuid?.() === 0 ? '' : 'sudo ';
  const install = `${sudo}apt-get install -y`;
  const command = `${sudo}apt-get update && (${install} chromium-headless-shell || ${install} chromium)`;
  console.error('No Chromium was found, and Playwright could not download one.');
  if (!sudo || (await mayUseSudo(command))) run(command);
  if (findChromium()) return;
  console.error(`Install a Chromium and set CHROMIUM_PATH to it, or run this on Debian:\n  ${command}`);
  process.exit(1);
}

installPackages();
if (process.argv.includes('--browser')) await installBrowser();
