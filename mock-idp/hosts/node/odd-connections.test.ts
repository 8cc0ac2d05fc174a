import { once } from 'node:events';
import { connect } from 'node:net';
import { afterAll, expect, test } from 'vitest';
import { TEST_STATE } from '../../testing/test-mock.ts';
import { startServer } from './server.ts';

const MB = 1024 * 1024;
const TOKEN = '/idp/hub/oidc/2/token';
const logged: string[] = [];
const server = await startServer({ port: 0, state: TEST_STATE, log: (line) => logged.push(line) });
afterAll(server.close);

const head = (line: string, ...headers: string[]) =>
  [line, 'Host: localhost', 'Connection: close', ...headers, '', ''].join('\r\n');

function open(text: string) {
  const socket = connect(server.port, '127.0.0.1').on('error', () => undefined);
  socket.write(text, 'latin1');
  return socket;
}

/** The status of the answer, or 0 if the server hangs up without one. */
async function statusOf(text: string) {
  const socket = open(text);
  const answer = await new Promise((resolve) =>
    socket.once('data', resolve).once('close', () => resolve('')),
  );
  socket.destroy();
  return Number(String(answer).split(' ')[1] ?? 0);
}

async function expectUnharmed() {
  expect((await fetch(`${server.url}/_mock/health`)).status).toBe(200);
  expect(logged.filter((line) => /\p{Cc}|The mock failed/u.test(line))).toEqual([]);
}

const TARGETS = ['/', '/assets/', '/idp/hub/', '/idp/hub/start/', '/sp/wiki/', '/_mock/users/'].flatMap(
  (base) =>
    [
      '%',
      '%zz.js',
      '%00.js',
      '%ED%A0%80',
      '../../a.js',
      '%2e%2e%2fa.js',
      '\\a.js',
      '\xff.js',
      '__proto__',
      '?%',
      '#a.js',
    ].map((rest) => base + rest),
);

test('no request target gives a 500', async () => {
  for (const target of [...TARGETS, '*', '//', '//[', ':99999/a.js', 'http://localhost/idp/hub/', 'http://['])
    expect(await statusOf(head(`GET ${target} HTTP/1.1`)), target).toBeLessThan(500);
  await expectUnharmed();
});

test.each(['/', '/favicon.svg', TOKEN, '/_mock/users'])(
  'no method or header gives a 500 at %s',
  async (path) => {
    const ranges = [
      'bytes=9-1',
      'bytes=-0',
      'bytes=-99999',
      'bytes=0--1',
      'bytes=99999999-',
      'bytes=a-b',
      'a',
    ];
    const headers = [
      ...ranges.map((range) => `Range: ${range}`),
      ...['Content-Length: -1', 'Transfer-Encoding: a', 'Expect: a', 'Host: [', 'Cookie: =;%=\xff', 'a b: c'],
      ...['Origin: \xff\x9b', `Cookie: ${'a'.repeat(20_000)}`, 'Connection: upgrade\r\nUpgrade: websocket'],
    ];
    const requests = [
      ...['TRACE', 'CONNECT', 'OPTIONS', 'HEAD', 'PROPFIND', 'get', '\0'].map((method) =>
        head(`${method} ${path} HTTP/1.1`),
      ),
      ...headers.map((header) => head(`GET ${path} HTTP/1.1`, header)),
      ...['', 'Host: \x9b\r\n', 'Host: localhost:99999\r\n', 'Host: a@localhost\r\n'].map(
        (host) => `GET ${path} HTTP/1.0\r\n${host}\r\n`,
      ),
      `${head(`POST ${path} HTTP/1.1`, 'Transfer-Encoding: chunked')}zz\r\n`,
      head(`GET ${path} HTTP/one`),
    ];
    for (const request of requests) expect(await statusOf(request), request.slice(0, 120)).toBeLessThan(500);
    await expectUnharmed();
  },
);

test.each(['Content-Length: 100', 'Transfer-Encoding: chunked'])(
  'a client that hangs up in a body with %s does no harm',
  async (framing) => {
    logged.length = 0;
    const socket = open(head(`POST ${TOKEN} HTTP/1.1`, framing, 'Expect: 100-continue'));
    await once(socket, 'data');
    socket.write('9\r\nabc', () => socket.resetAndDestroy());
    await expect.poll(() => logged.join()).toContain('The body broke off');
    await expectUnharmed();
  },
);

test('a body that is declared too large is refused before it is sent', async () => {
  expect(await statusOf(head(`POST ${TOKEN} HTTP/1.1`, `Content-Length: ${MB + 1}`))).toBe(413);
});

test.each([
  ['whole', () => Buffer.alloc(8 * MB)],
  ['in chunks', () => new Blob(Array(128).fill(Buffer.alloc(MB / 16))).stream()],
])('a client that sends 8 MB %s reads the refusal', async (_, body) => {
  const response = await fetch(server.url + TOKEN, { method: 'POST', body: body(), duplex: 'half' });
  expect([response.status, await response.text()]).toEqual([413, expect.stringContaining('limit of 1 MB')]);
  await expectUnharmed();
});
