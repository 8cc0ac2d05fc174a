import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../../scripts/free-port.js';
import { TEST_STATE } from '../../testing/test-mock.ts';
import { packageFile } from '../node/package-files.ts';
import { startServer } from '../node/server.ts';
import { startCli } from '../proxy/testing/commands.ts';
import { scratchFolder } from '../testing/cli.ts';
import { startTrustingApp } from '../audit/testing/trusting-app.ts';

const mock = await startServer({ port: 0, state: TEST_STATE });
afterAll(mock.close);

const expenses = (url = mock.url) => [`${url}/idp/hub/start/1004`, '--expect', 'You are signed in'];
const audit = (args: string[], env = {}) =>
  startCli(['audit', ...args], { LAUNCHPATH_URL: mock.url, ...env }).ended;

test('runs the chosen faults with a progress line, writes each report, and exits with 0', async () => {
  const folder = scratchFolder();
  const files = ['json', 'junit', 'html'].flatMap((format) => [`--${format}`, join(folder, format)]);
  const faults = ['--fault', 'saml-replay', '--fault', 'saml-unsigned'];
  expect(await audit([...expenses(), ...faults, ...files, '--user', 'mfa.user@acme.example'])).toMatchObject({
    code: 0,
    stderr: '[1/2] saml-unsigned: pass\n[2/2] saml-replay: pass\n',
    stdout: expect.stringMatching(/as mfa\.user.*0 fail, 0 warn, 2 pass/s),
  });
  const read = (format: string) => readFileSync(join(folder, format), 'utf8');
  expect(JSON.parse(read('json'))).toMatchObject({
    version: 1,
    results: [{ fault: 'saml-unsigned', verdict: 'pass' }, { fault: 'saml-replay' }],
    findings: [],
  });
  expect(read('junit')).toContain('<testsuite');
  expect(read('html')).toContain('Audit of Expenses');
});

test('exits with 1 at a failure, and its command repeats that one case', async () => {
  const app = await startTrustingApp();
  const faults = ['--fault', 'wrong-state', '--fault', 'id-token-expired'];
  const first = await audit([
    `${app.url}/login?a=1&b=2`,
    '--expect',
    "You're in",
    '--url',
    app.mock.url,
    ...faults,
  ]);
  expect(first).toMatchObject({ code: 1, stdout: expect.stringContaining('2 fail') });

  const [, line] = /npx launchpath audit (.*--fault wrong-state)/.exec(first.stdout)!;
  const words = spawnSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8' })
    .stdout.trim()
    .split('\n');
  expect(await audit(words)).toMatchObject({ code: 1, stderr: '[1/1] wrong-state: fail\n' });
});

test.each([
  [[], 'Expected one http or https URL'],
  [['localhost:8080', '--expect', 'x'], 'and got "localhost:8080"'],
  [[mock.url], 'Expected --expect'],
  [[mock.url, '--expect', ' '], '--expect is empty'],
  [[...expenses(), '--url', 'localhost'], 'The mock\'s URL is "localhost"'],
  [[...expenses(), '--timeout', 'soon'], '--timeout is "soon"'],
  [[...expenses(), '--allow-host', 'http://app.test'], 'expected a host name'],
  [[...expenses(), '--json', 'same', '--html', './same'], 'Two reports have the same file'],
  [[...expenses(), '--fault', 'saml-unsined'], 'The nearest is "saml-unsigned"'],
  [[...expenses(), '--fault', 'api-rate-limited'], 'No fault of a sign-in is named'],
  [[...expenses(), '--user', 'nobody'], 'The mock has no user "nobody"'],
  [[...expenses(), '--user', 'locked.user'], 'locked'],
  [[...expenses(), '--expect', 'you are signed in'], 'only in another letter case'],
  [[`${mock.url}/sp/nothing`, '--expect', 'x'], 'Not found Launchpath has nothing at "/sp/nothing"'],
  [[...expenses(), '--headed'], "Unknown option '--headed'"],
  [[`${mock.url}/login`, '--expect', 'Sign out'], 'add --browser'],
  [
    [`${mock.url}/sp/expenses/`, '--expect', 'You are signed in'],
    'name it with --click. The page has "Sign in with Acme"',
  ],
])('exits with 2 for %j', async (args, text) => {
  expect(await audit(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(text) });
});

test('refuses a report that it cannot write before it signs in, and harms no other file', async () => {
  const folder = scratchFolder();
  const [earlier, fresh] = [join(folder, 'earlier.json'), join(folder, 'fresh.xml')];
  writeFileSync(earlier, 'kept');
  for (const html of [join(folder, 'missing/report.html'), folder]) {
    expect(await audit([...expenses(), '--json', earlier, '--junit', fresh, '--html', html])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^Cannot write the file of --html/),
    });
  }
  expect(readFileSync(earlier, 'utf8')).toBe('kept');
  expect(existsSync(fresh)).toBe(false);
});

test('says that no mock runs at the URL', async () => {
  const url = `http://localhost:${await freePort()}`;
  expect(await audit([...expenses(), '--url', url])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`Cannot join the mock at ${url}. Nothing listens there`),
  });
});

test('takes the control token from the environment, and keeps it out of the report', async () => {
  const controlToken = 'a-token-for-this-test';
  const guarded = await startServer({ port: 0, state: TEST_STATE, controlToken });
  onTestFinished(guarded.close);
  const json = join(scratchFolder(), 'report.json');
  const args = [...expenses(guarded.url), '--url', guarded.url, '--fault', 'saml-unsigned', '--json', json];
  expect(await audit(args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('LAUNCHPATH_CONTROL_TOKEN'),
  });
  expect(await audit(args, { LAUNCHPATH_CONTROL_TOKEN: controlToken })).toMatchObject({ code: 0 });
  expect(readFileSync(json, 'utf8')).not.toContain(controlToken);
});

test('audits with a mock on https, once its certificate is trusted', async () => {
  const secure = await startServer({ port: 0, state: TEST_STATE, https: true });
  onTestFinished(secure.close);
  const args = [...expenses(secure.url), '--url', secure.url, '--fault', 'saml-unsigned'];
  expect(await audit(args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('NODE_EXTRA_CA_CERTS'),
  });
  expect(await audit(args, { NODE_EXTRA_CA_CERTS: secure.certificateFile })).toMatchObject({ code: 0 });
});

test('says how to get Playwright if --browser lacks it', async () => {
  const folder = scratchFolder();
  for (const part of ['dist/node', 'package.json'])
    cpSync(packageFile(part), join(folder, part), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  for (const name of ['@xmldom', 'msw'])
    symlinkSync(packageFile(`node_modules/${name}`), join(folder, 'node_modules', name));
  const args = [join(folder, 'dist/node/cli.js'), 'audit', ...expenses(), '--url', mock.url, '--browser'];
  await expect(promisify(execFile)(process.execPath, args, { env: {} })).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringContaining('npm install --save-dev @playwright/test'),
  });
});
