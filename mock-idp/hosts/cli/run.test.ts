import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { freePort } from '../../../scripts/free-port.js';
import { needs } from '../../testing/saml/outside-tools.ts';
import { TEST_STATE } from '../../testing/test-mock.ts';
import { packageFile } from '../node/package-files.ts';
import { startServer } from '../node/server.ts';
import { configFile, startCli } from '../proxy/testing/commands.ts';
import { DISCOVERY, outsideServer, worldAt } from '../proxy/testing/outside.ts';
import { CLI, runCli, scratchFolder } from '../testing/cli.ts';

const ACME = `https://acme.onelogin.test${DISCOVERY}`;
const ISSUER = 'https://acme.onelogin.test/oidc/2';
const node = (script, ...args) => [process.execPath, '-e', script, ...args];
const FETCH = 'fetch(process.argv[1]).then((r) => r.text(), (e) => e.cause.message).then(console.log)';

let mock;
beforeAll(async () => void (mock = await startServer({ port: 0, config: worldAt(), state: TEST_STATE })));
afterAll(() => mock.close());

const joined = (command, env?) =>
  startCli(['run', '--url', mock.url, '--state', TEST_STATE, '--', ...command], env);

describe.each([
  ['curl', 'curl', ['curl', '-qsS']],
  [
    'Python',
    'python3',
    ['python3', '-c', 'import sys, urllib.request as u; print(u.urlopen(sys.argv[1]).read().decode())'],
  ],
  ['Ruby', 'ruby', ['ruby', '-rnet/http', '-e', 'puts Net::HTTP.get(URI(ARGV[0]))']],
  ['PHP', 'php-curl', ['php', '-r', '$c = curl_init($argv[1]); curl_exec($c); echo curl_error($c);']],
  ["Node's fetch", undefined, node(FETCH)],
  ["Node's https", undefined, node('https.get(process.argv[1], (r) => r.pipe(process.stdout))')],
])('%s', (_, program, command) => {
  if (program) needs(program);

  test("reaches the mock, though the user's NO_PROXY names the domain", async () => {
    const theirs = await outsideServer();
    const env = { https_proxy: theirs.url, NO_PROXY: '.onelogin.test', no_proxy: '*' };
    const { stdout, stderr, code } = await joined([...command, ACME], env).ended;
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(JSON.parse(stdout).issuer).toBe(ISSUER);
    expect(theirs.seen).toEqual([]);
  });
});

test('@onelogin/sdk reaches the API at its shared host', async () => {
  const script = `new (require('@onelogin/sdk').Client)({ baseURL: 'https://api.us.onelogin.test', clientID: 'id', clientSecret: 'secret', timeout: 30000 })
    .client.Do({ method: 'get', url: '/api/2/users' }).then(({ data }) => console.log(data[0].username))`;
  expect(await joined(node(script)).ended).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^ada$/m),
  });
});

test('Node gets the known hosts for an unknown one, and connects to another host by itself', async () => {
  const other = await outsideServer();
  // Every name resolves to loopback here, so that a request that escapes is seen.
  const script = `const { lookup } = dns; dns.lookup = (_, ...rest) => lookup('127.0.0.1', ...rest);
    (async () => { for (const url of process.argv.slice(1))
      console.log(await fetch(url).then((r) => r.text(), (e) => e.cause.message)) })()`;
  const urls = ['nope.onelogin.test', 'a.b.onelogin.test', 'ACME.onelogin.test.', 'other.test'].map(
    (name) => `http://${name}:${other.port}/`,
  );
  const { stdout } = await joined(node(script, ...urls)).ended;
  const known = expect.stringMatching(/Its hosts are .*acme\.onelogin\.test/);
  expect(stdout.trim().split(/\n+/)).toEqual([known, known, known, 'outside']);
  expect(other.seen).toEqual(['GET /']);
});

describe("the user's own settings", () => {
  needs('curl');

  test('still take other hosts through their proxy', async () => {
    const theirs = await outsideServer();
    const { stdout } = await joined(['curl', '-qsS', 'http://other.test/a'], { http_proxy: theirs.url })
      .ended;
    expect([stdout, theirs.seen]).toEqual(['outside', ['GET http://other.test/a']]);
  });

  test('keep their roots and their Node options, and no proxy variable leads past the mock', async () => {
    const roots = join(scratchFolder(), 'roots.pem');
    writeFileSync(roots, '# their roots');
    const script = `console.log(JSON.stringify({ ...process.env, roots: fs.readFileSync(process.env.CURL_CA_BUNDLE, 'utf8') }))`;
    const theirs = {
      SSL_CERT_FILE: roots,
      NODE_OPTIONS: '--no-warnings',
      npm_config_https_proxy: 'http://theirs.test',
    };
    const env = JSON.parse((await joined(node(script), theirs).ended).stdout);
    expect(env.roots).toMatch(/END CERTIFICATE-----\n# their roots/);
    expect(env.NODE_OPTIONS).toMatch(/ --no-warnings$/);
    expect(env.npm_config_https_proxy).toBe(env.HTTPS_PROXY);
    expect(existsSync(env.CURL_CA_BUNDLE)).toBe(false);
  });
});

test('starts a mock that reloads its config, and stops it with the command', async () => {
  const config = configFile();
  const script = `console.log(process.env.LAUNCHPATH_URL); process.stdin.on('end', () => ${FETCH}).resume()`;
  const command = node(script, `https://added.onelogin.test${DISCOVERY}`);
  const { child, output, ended } = startCli([
    'run',
    '--config',
    config,
    '--state',
    TEST_STATE,
    '--',
    ...command,
  ]);
  await once(child.stdout, 'data');
  writeFileSync(config, JSON.stringify(worldAt({ added: {} })));
  await expect.poll(() => output.stderr, { timeout: 20_000 }).toContain('reloaded');
  child.stdin.end();
  const [url, answer] = (await ended).stdout.split('\n');
  expect(JSON.parse(answer).issuer).toBe('https://added.onelogin.test/oidc/2');
  await expect(fetch(url)).rejects.toMatchObject({ cause: { code: 'ECONNREFUSED' } });
});

test.each([
  [['sh', '-c', 'echo $0; exit 7', '--help'], { code: 7, stdout: '--help\n' }],
  [['sh', '-c', 'kill -TERM $$'], { signal: 'SIGTERM' }],
  [['no-such-program'], { code: 127, stderr: expect.stringContaining('no such program') }],
])('%j ends as the command does', async (command, ending) => {
  expect(await joined(command).ended).toMatchObject(ending);
});

test.each(['SIGINT', 'SIGTERM'])('%s reaches the command, which can still use the mock', async (signal) => {
  const script = `process.on('${signal}', () => ${FETCH}.then(() => process.exit(5))); process.stdin.resume(); console.log()`;
  const { child, ended } = joined(node(script, ACME));
  await once(child.stdout, 'data');
  child.kill(signal);
  expect(await ended).toMatchObject({ code: 5, stdout: expect.stringContaining(ISSUER) });
});

test.each([
  [['curl'], 2, 'Expected "--" and then a command'],
  [['--url', 'localhost:3000', '--', 'true'], 2, 'expected one such as http://localhost:3000'],
  [['--url', 'http://localhost:1', '--port', '1', '--', 'true'], 2, 'Leave out --config and --port'],
])('refuses %j', (args, code, text) => {
  const { status, stderr } = runCli(['run', ...args]);
  expect([status, stderr]).toEqual([code, expect.stringContaining(text)]);
});

test('does not run the command when there is no mock to join', async () => {
  const { ended } = startCli(['run', '--url', `http://127.0.0.1:${await freePort()}`, '--', 'echo', 'ran']);
  expect(await ended).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('Nothing listens'),
  });
});

test("works as Playwright's webServer command", async () => {
  const [folder, port] = [scratchFolder(), await freePort()];
  const files = {
    'app.cjs': `require('node:http').createServer(async (_, reply) => reply.end((await (await fetch('${ACME}')).json()).issuer)).listen(${port}, '127.0.0.1')`,
    'playwright.config.cjs': `module.exports = ${JSON.stringify({
      webServer: {
        command: `node "${CLI}" run --url ${mock.url} --state "${TEST_STATE}" -- node app.cjs`,
        port,
      },
    })}`,
    'app.spec.cjs': `require(${JSON.stringify(packageFile('node_modules/@playwright/test'))}).test('asks', async ({ request }) =>
      require('node:fs').writeFileSync('answer', await (await request.get('http://127.0.0.1:${port}')).text()))`,
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const playwright = [packageFile('node_modules/@playwright/test/cli.js'), 'test'];
  await promisify(execFile)(process.execPath, playwright, { cwd: folder, env: { PATH: process.env.PATH } });
  expect(readFileSync(join(folder, 'answer'), 'utf8')).toBe(ISSUER);
  await expect(fetch(`http://127.0.0.1:${port}`)).rejects.toMatchObject({ cause: { code: 'ECONNREFUSED' } });
});
