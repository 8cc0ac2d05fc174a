import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createHookPool } from '../../../hosts/node/hook-pool.ts';
import { runHookInThread } from './in-thread.ts';

describe.each([
  ['in the thread', runHookInThread],
  ['on a worker', createHookPool()],
])('%s', (_, runner) => {
  const run = (source, job = {}) =>
    runner({ source, context: { user: { id: 7 } }, env: {}, modules: {}, timeoutMs: 20_000, ...job });
  const handler = (body) => `exports.handler = async (context) => { ${body} }`;

  test.each([
    'exports.handler = async (context) => context.user',
    'module.exports = { handler: (context) => context.user } // no newline',
    'exports.handler = (context, lambda, callback) => setTimeout(callback, 5, null, context.user)',
    'exports.handler = (context, lambda) => { setImmediate(() => lambda.succeed(context.user)) }',
    handler('await new Promise((resolve) => setTimeout(resolve, 5)); return context.user'),
    handler('setInterval(() => {}, 1); return context.user'),
  ])('answers: %s', async (source) => {
    expect(await run(source)).toEqual({ ok: true, value: { id: 7 }, logs: [] });
  });

  test('timers run in order, after promises, unless cleared', async () => {
    const source = handler(`const seen = [];
      clearTimeout(setTimeout(() => seen.push('cleared')));
      setTimeout(() => seen.push('timer'));
      process.nextTick(() => seen.push('tick'));
      await new Promise((resolve) => setTimeout(resolve, 5));
      return seen`);
    expect(await run(source)).toMatchObject({ value: ['tick', 'timer'] });
  });

  test('console keeps levels and awkward text, and process.env holds only what was given', async () => {
    const source = handler(`context.self = context;
      console.log('%s is %d', 'id', 7, context);
      console.warn(process.env); console.error('a\\0é😀'); console.debug([1n, new Map([[1, null]])])`);
    expect((await run(source, { env: { KEY: 'v' } })).logs).toEqual([
      { level: 'INFO', text: 'id is 7 { user: { id: 7 }, self: [Circular] }' },
      { level: 'WARN', text: "{ KEY: 'v' }" },
      { level: 'ERROR', text: 'a\0é😀' },
      { level: 'DEBUG', text: '[ 1n, Map { 1 => null } ]' },
    ]);
  });

  test('require loads each stub once, and stubs may require each other', async () => {
    const modules = { axios: 'exports.crypto = require("node:crypto")', crypto: 'module.exports = { n: 1 }' };
    const source = handler('require("crypto").n++; return require("axios")');
    expect(await run(source, { modules })).toMatchObject({ value: { crypto: { n: 2 } } });
  });

  test('nothing is left from an earlier run', async () => {
    const source = handler('return (globalThis.runs = (globalThis.runs ?? 0) + 1)');
    await run(source);
    expect(await run(source)).toMatchObject({ value: 1 });
  });

  test.each([
    [handler('\nthrow new Error("no")'), /threw Error: no\n.*hook\.js:2/],
    [handler('throw null'), /threw null/],
    ['\n\nexports.handler = ) {', /SyntaxError[^]*hook\.js:3/],
    ['exports.other = 1', /exports\.handler is undefined/],
    ['exports.handler = (a, b, callback) => callback(new Error("no"))', /called back with Error: no/],
    ['exports.handler = (a, b, callback) => {}', /call its callback/],
    [handler('await new Promise(() => setTimeout(() => { throw new Error("late") }))'), /Error: late/],
    [handler('await new Promise(() => {})'), /Settle its promise/],
    [handler('require("fs")'), /Cannot find module 'fs'.*"modules"/],
    [handler('require("constructor")'), /Cannot find module/],
    [handler('await fetch("/")'), /'fetch' is not defined/],
    [handler('context.self = context; return context'), /cannot be written as JSON/],
    [handler('return "x".repeat(2e6)'), /expected at most 1000000/],
    [handler('const down = () => down() + 1; down()'), /stack overflow/],
    [handler('JSON.parse("[".repeat(1e6))'), /stack/],
    [handler('const all = []; for (;;) all.push(new Uint8Array(1e6))'), /out of memory; it may use 128 MB/],
    [handler('let all; for (;;) try { all = [all, "x".repeat(999)] } catch {}'), /out of memory; it may/],
  ])('fails with the reason: %s', async (source, reason) => {
    expect(await run(source)).toMatchObject({ ok: false, reason: expect.stringMatching(reason) });
  });

  test.each([
    'for (;;) try { for (;;); } catch {}',
    'for (;;) await null',
    'for (;;) new Promise(() => { for (;;); })',
    'const all = Array(1e6).fill(1); for (;;) all.join()',
    '/(a+)+$/.test("a".repeat(50) + "b")',
    'await new Promise((resolve) => setTimeout(resolve, 1e12))',
    'await new Promise(() => setInterval(() => {}))',
  ])('times out, and keeps the log: %s', async (body) => {
    expect(await run(handler(`console.log('before'); ${body}`), { timeoutMs: 300 })).toEqual({
      ok: false,
      reason: expect.stringContaining('timed out after 0.3 s'),
      logs: [{ level: 'INFO', text: 'before' }],
    });
  });

  test('a flooded log is cut, and says so', async () => {
    const { logs } = await run(
      handler('console.log("x".repeat(1e5)); for (let i = 0; i < 2000; i++) console.log(i)'),
    );
    expect(logs).toHaveLength(1001);
    expect(logs[0].text).toHaveLength(8001);
    expect(logs.at(-1)).toEqual({ level: 'WARN', text: expect.stringContaining('The log is full') });
  });
});

test("a run writes nothing to the host's console", async () => {
  const error = vi.spyOn(console, 'error');
  onTestFinished(() => error.mockRestore());
  for (const source of ['exports.handler = () => console.error(1)', 'throw 1', ')'])
    await runHookInThread({ source, context: {}, env: {}, modules: {}, timeoutMs: 20_000 });
  expect(error).not.toHaveBeenCalled();
});
