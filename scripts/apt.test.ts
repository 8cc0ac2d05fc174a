import { existsSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { aptCommand, missingPackages } from './apt.js';

afterEach(() => void vi.unstubAllEnvs());

test.runIf(existsSync('/etc/debian_version'))('only a package that is not installed is missing', () => {
  expect(missingPackages(['dpkg', 'launchpath-absent'])).toEqual(['launchpath-absent']);
});

test('without dpkg, every package is missing', () => {
  vi.stubEnv('PATH', import.meta.dirname);
  expect(missingPackages(['dpkg', 'ruby'])).toEqual(['dpkg', 'ruby']);
});

test('the command tries each choice in turn, and uses sudo unless the user is root', () => {
  const apt = 'sudo env DEBIAN_FRONTEND=noninteractive apt-get';
  const install = `${apt} install -y --no-install-recommends`;
  const command = `${apt} update && (${install} a b || ${install} c)`;
  expect(aptCommand([['a', 'b'], ['c']], false)).toBe(command);
  expect(aptCommand([['a', 'b'], ['c']], true)).toBe(command.replaceAll('sudo ', ''));
});
