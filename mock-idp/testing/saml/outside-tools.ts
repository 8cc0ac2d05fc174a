import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeEach } from 'vitest';

// Debian's packages are for the system's Python, which may not be the first on PATH.
const PYTHON = '/usr/bin/python3';
const PROBES = {
  curl: ['curl', '--version'],
  python3: ['python3', '--version'],
  ruby: ['ruby', '--version'],
  'php-curl': ['php', '-r', 'curl_init();'],
  xmlsec1: ['xmlsec1', '--version'],
  'python3-onelogin-saml2': [PYTHON, '-c', 'import onelogin.saml2.auth'],
};

/** Skips the suite's tests if the Debian package is missing, and says so. In CI they fail instead. */
export function needs(name: keyof typeof PROBES) {
  const [command, ...args] = PROBES[name];
  if (spawnSync(command, args).status === 0) return;
  const message = `${name} is missing: install it with "apt-get install ${name}"`;
  console.warn(message);
  beforeEach(({ skip }) => {
    if (process.env.CI === 'true') throw new Error(message);
    skip(message);
  });
}

export function pythonSp(call: object) {
  const script = fileURLToPath(new URL('python-sp.py', import.meta.url));
  return JSON.parse(execFileSync(PYTHON, [script], { input: JSON.stringify(call), encoding: 'utf8' }));
}

/** Runs xmlsec1 in a new folder that holds `files`. */
export function xmlsec(args: string[], files: Record<string, string>) {
  const cwd = mkdtempSync(join(tmpdir(), 'launchpath-xmlsec-'));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    // From version 1.3 on, a key that the document does not name is found only with this option.
    const lax = spawnSync('xmlsec1', ['--help-all'], { encoding: 'utf8' }).stdout.includes(
      '--lax-key-search',
    );
    const [command, ...rest] = args;
    return spawnSync('xmlsec1', [command, ...(lax ? ['--lax-key-search'] : []), ...rest], {
      cwd,
      encoding: 'utf8',
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
