// Installs what is missing, so that `npm start`, `npm test` and `npm run interop` each work alone on a fresh machine.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { aptCommand, missingPackages, runApt } from './apt.js';
import { findChromium } from './chromium.js';

/** The Debian packages that each flag asks for. */
const DEBIAN_PACKAGES = {
  // `npm test` checks the mock against these programs. In CI, it fails without them.
  '--test-tools': ['xmlsec1', 'python3-onelogin-saml2', 'curl', 'python3', 'ruby', 'php-cli', 'php-curl'],
  '--interop': [
    'apache2-bin',
    'libapache2-mod-auth-openidc',
    'libapache2-mod-auth-mellon',
    'openssl', // mellon_create_metadata runs it, but its package does not depend on it.
    'ruby',
    'ruby-saml',
    'ruby-webrick',
    'firefox-esr',
  ],
};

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

  const command = aptCommand([['chromium-headless-shell'], ['chromium']]);
  console.error('No Chromium was found, and Playwright could not download one.');
  await runApt(command);
  if (findChromium()) return;
  console.error(`Install a Chromium and set CHROMIUM_PATH to it, or run this on Debian:\n  ${command}`);
  process.exit(1);
}

/** @type {(packages: string[]) => Promise<void>} */
async function installDebianPackages(packages) {
  const missing = missingPackages(packages);
  if (missing.length === 0) return;
  const command = aptCommand([missing]);
  console.error(`These Debian packages are needed, and are not installed: ${missing.join(', ')}.`);
  if (existsSync('/etc/debian_version')) await runApt(command);
  if (missingPackages(missing).length === 0) return;
  console.error(`To install them, run this on Debian:\n  ${command}`);
  process.exit(1);
}

installPackages();
for (const [flag, packages] of Object.entries(DEBIAN_PACKAGES)) {
  if (process.argv.includes(flag)) await installDebianPackages(packages);
}
if (process.argv.includes('--browser')) await installBrowser();
