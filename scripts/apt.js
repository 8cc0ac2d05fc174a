// Installs Debian packages. Root and CI are not asked first, and everyone else is.
import { spawnSync } from 'node:child_process';
import { mayUseSudo } from './sudo-consent.js';

/**
 * Those of the packages that dpkg does not list as installed. Without dpkg, that is all of them.
 * @param {string[]} packages
 * @returns {string[]}
 */
export function missingPackages(packages) {
  const format = '--showformat=${Package} ${db:Status-Status}\n';
  const { stdout } = spawnSync('dpkg-query', ['--show', format, ...packages], { encoding: 'utf8' });
  const lines = (stdout ?? '').split('\n');
  return packages.filter((name) => !lines.includes(`${name} installed`));
}

/**
 * The shell command that installs the first of the choices that apt can install.
 * @param {string[][]} choices
 * @param {boolean} isRoot
 * @returns {string}
 */
export function aptCommand(choices, isRoot = process.getuid?.() === 0) {
  const apt = `${isRoot ? '' : 'sudo '}env DEBIAN_FRONTEND=noninteractive apt-get`;
  // A recommended package may be a system service, such as Apache's.
  const installs = choices.map(
    (packages) => `${apt} install -y --no-install-recommends ${packages.join(' ')}`,
  );
  return `${apt} update && (${installs.join(' || ')})`;
}

/**
 * Runs a command from `aptCommand`, unless it needs sudo and the user does not agree.
 * @param {string} command
 * @returns {Promise<void>}
 */
export async function runApt(command) {
  if (command.startsWith('sudo ') && !(await mayUseSudo(command))) return;
  spawnSync(command, { shell: true, stdio: 'inherit' });
}
