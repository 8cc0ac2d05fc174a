import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from '../testing/cli.ts';

function runHook(body, args = [], files = {}) {
  const folder = scratchFolder();
  const all = { 'hook.js': `exports.handler = async (context) => { ${body} }`, ...files };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(folder, name), text);
  return runCli(['hook', 'hook.js', '--timeout', '10', ...args], folder);
}

test.each([
  [[], true],
  [['--context-version', '1.0.0'], false],
])('runs against a sample context with %j, and prints result and logs apart', (args, hasId) => {
  const { status, stdout, stderr } = runHook(
    'console.log("hi"); return { success: true, user: context.user }',
    args,
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: 'INFO\thi\n' });
  expect('id' in JSON.parse(stdout).user).toBe(hasId);
});

test('takes a context, variables and stubs; a denial is no failure', () => {
  const { status, stdout } = runHook(
    'return { success: false, seen: [context.n, process.env.KEY, require("@a/b")] }',
    ['--context', 'context.json', '--env', 'KEY=a=b', '--module', '@a/b=stub.js'],
    { 'context.json': '\uFEFF{"n":1}', 'stub.js': 'module.exports = 2' },
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout).seen).toEqual([1, 'a=b', 2]);
});

test.each([
  ['console.warn("before"); throw new Error("no")', [], 1, /^WARN\tbefore\nThe hook threw Error: no/],
  ['for (;;);', ['--timeout', '0.2'], 1, /timed out after 0.2 s/],
  ['return "yes"', [], 1, /returned "yes"; expected/],
  ['', ['--context', 'hook.js'], 1, /hook.js is not JSON/],
  ['', ['--context', 'list.json'], 1, /expected a JSON object/],
  ['', ['--module', 'a=missing.js'], 1, /missing.js cannot be read/],
  ['', ['--env', 'KEY'], 2, /expected NAME=VALUE/],
  ['', ['--timeout', 'soon'], 2, /expected seconds/],
  ['', ['--context-version', '2'], 2, /expected one of "1.0.0", "1.1.0"/],
  ['', ['--context-version', '1.0.0', '--context', 'list.json'], 2, /give only one/],
])('fails for %j with %j', (body, args, status, message) => {
  expect(runHook(body, args, { 'list.json': '[]' })).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
});

test('takes a stub for fetch, and a context with comments', () => {
  const { stdout } = runHook(
    'return { success: false, seen: await fetch(Buffer.from(context.n).toString("hex")) }',
    ['--fetch', 'stub.js', '--context', 'context.json'],
    {
      'context.json': '{ "n": "a", // one letter\n}',
      'stub.js': 'module.exports = (q) => new URL(q, "http://a.test")',
    },
  );
  expect(JSON.parse(stdout).seen).toBe('http://a.test/61');
});
