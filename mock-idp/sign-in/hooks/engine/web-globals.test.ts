import { expect, test } from 'vitest';
import { runHookInThread } from './in-thread.ts';

const run = (source, job = {}) =>
  runHookInThread({ source, context: {}, env: {}, modules: {}, timeoutMs: 20_000, ...job });
const returning = (expression) => `exports.handler = async () => ${expression}`;

const ENCODINGS = `['utf8', 'UTF-8', 'hex', 'base64', 'base64url', 'latin1', 'ascii', 'utf16le']`;

test.each([
  `${ENCODINGS}.map((name) => Buffer.from('Zoë?>😀\\0~').toString(name))`,
  `['Zoë😀', '4a6Fz1', 'Wm_D q-8\\n=x', 'abcde', ''].map((text) => ${ENCODINGS}.map((name) => text.includes('😀') && /64/.test(name) ? 0 : Buffer.from(text, name)))`,
  `[Buffer.from([1, 257]), Buffer.from(new Uint8Array([1, 2, 3]).buffer, 1), Buffer.from(Buffer.from('a').toJSON())]`,
  `[Buffer.concat([Buffer.from('a'), Buffer.alloc(3, 'xy')]), Buffer.concat([Buffer.alloc(1, 7)], 2)]`,
  `[Buffer.byteLength('é'), Buffer.isBuffer(Buffer.alloc(1)), Buffer.isBuffer([]), Buffer.alloc(1) instanceof Buffer]`,
  `((b) => [b.slice(1, 3).toString(), b.indexOf('lo'), b.lastIndexOf('l'), b.includes('x'), b.equals(b), '' + b])(Buffer.from('hello'))`,
  `Buffer.from(1)`,
  `Buffer.from('a', 'rot13')`,
  `[btoa('é:b'), atob('6Tpi')]`,
  `atob('*')`,
  `btoa('€')`,
  `[...new TextEncoder().encode('é\\ud800')]`,
  `new TextDecoder('utf-16le').decode(new Uint8Array([0, 233, 0]).subarray(1))`,
  `((d) => [d.decode(new Uint8Array([97, 195]), { stream: true }), d.decode(new Uint8Array([169]))])(new TextDecoder())`,
  `new TextDecoder('utf-8', { fatal: true }).decode(new Uint8Array([255]))`,
  `new TextDecoder().decode('text')`,
  `((u) => [u, u.origin, u.port, u.pathname, u.searchParams.get('q'), u.search])(new URL('../é?q=a%20b#c', 'https://Bücher.test:443/a/b/'))`,
  `((u) => { const q = u.searchParams; u.search = 'a=1'; q.append('b', 'x y'); u.port = 81; return [u.href, q.size] })(new URL('http://app.test'))`,
  `new URL('no scheme')`,
  `[URL.canParse('/a'), URL.canParse('/a', 'http://app.test')]`,
  `[{ a: 1, b: '&' }, [['a', 1]], '?a=1&a=2', new Map([['a', 'é']])].map((init) => String(new URLSearchParams(init)))`,
  `((q) => { q.delete('c'); q.sort(); return [[...q.keys()], [...q.values()], q.getAll('a'), q.get('c'), q.has('b')] })(new URLSearchParams('b=1&a=2&c'))`,
])('a hook gets the same answer as in Node: %s', async (expression) => {
  const guarded = `(() => { try { return ${expression} } catch (error) { return error.name } })()`;
  const inNode = JSON.parse(JSON.stringify((0, eval)(guarded)));
  expect(await run(returning(guarded))).toEqual({ ok: true, value: inNode, logs: [] });
});

test('the old Buffer constructor takes text, and the log shows bytes and URLs', async () => {
  const { logs } = await run(returning(`console.log(new Buffer('0102', 'hex'), new URL('http://app.test'))`));
  expect(logs).toEqual([{ level: 'INFO', text: 'Bytes [ 1, 2 ] http://app.test/' }]);
});

test('a stub stands in for fetch, and may require other stubs', async () => {
  const fetch = 'module.exports = async (url) => ({ json: async () => [new URL(url).host, require("geo")] })';
  const source = returning(`(await fetch('https://geo.test/ip')).json()`);
  const modules = { geo: 'module.exports = "TW"' };
  expect(await run(source, { fetch, modules })).toMatchObject({ value: ['geo.test', 'TW'] });
});

test.each([
  ['fetch("/")', {}, /name it as the hook's "fetch"/],
  ['1', { fetch: 'exports.get = 1' }, /stub for fetch exports object; expected a function/],
  ['btoa("x".repeat(9e6))', {}, /expected at most 8000000/],
])('%s with %j fails with the reason', async (expression, job, reason) => {
  expect((await run(returning(expression), job)).reason).toMatch(reason);
});
