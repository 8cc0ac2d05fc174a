import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { TOKEN } from '../../api/scim/testing/scim-server.ts';
import { startScimStage } from '../audit/testing/scim-stage.ts';
import { startCli } from '../proxy/testing/commands.ts';
import { scratchFolder } from '../testing/cli.ts';

const audit = (url: string, ...args: string[]) => startCli(['audit', '--scim', '--url', url, ...args]);

test('exits with 0 for a sound server', async () => {
  const { url } = await startScimStage();
  expect(await audit(url).ended).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(
      /^The throwaway user is launchpath-audit-\d+\.\n\[ 1\/13\] find-unknown-user: pass/,
    ),
    stdout: expect.stringMatching(/Wiki \(SCIM 2\.0\).*Verdict +Step.*0 fail, 0 warn, 13 pass/s),
  });
});

test('exits with 1 at a failure, and no report has a secret that the server repeats', async () => {
  const { server, url } = await startScimStage({ headers: { 'X-Key': 'a-second-secret' } });
  server.intercept(({ method, headers }, response, next) => {
    if (method !== 'PATCH') return next();
    response.status(400).json({ detail: `Not for ${headers.authorization} and ${headers['x-key']}` });
  });
  const folder = scratchFolder();
  const formats = ['json', 'junit', 'html'];
  const files = formats.flatMap((format) => [`--${format}`, join(folder, format)]);
  const { code, stdout } = await audit(url, ...files).ended;
  const reports = formats.map((format) => readFileSync(join(folder, format), 'utf8'));
  expect(code).toBe(1);
  for (const report of [stdout, ...reports]) {
    for (const text of ['Not for ******** and ********', 'PATCH /Groups/', 'RFC 7644 §3.5.2.1'])
      expect(report).toContain(text);
    expect(report).toContain(`npx launchpath audit --scim --app 900 --tenant hub --url ${url}`);
    expect(report).not.toMatch(new RegExp(`${TOKEN}|a-second-secret`));
  }
  expect(JSON.parse(reports[0])).toMatchObject({ version: 1, protocol: 'scim', scim_url: server.url });
});

test('cleans up after Ctrl+C, also while the account is being made', async () => {
  const { server, url } = await startScimStage();
  const { child, output, ended } = audit(url);
  server.intercept(async ({ method }, _response, next) => {
    if (method === 'POST') {
      child.kill('SIGINT');
      await vi.waitUntil(() => output.stderr.includes('cleaning up'), 5000);
    }
    next();
  });
  expect(await ended).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('The audit was interrupted.\n  Nothing was left behind in the app.'),
  });
  expect(server.calls()).toContain('DELETE /Users/u1');
  expect([...server.users.keys()]).toEqual(['real']);
});

test.each([
  [['--scim', 'http://localhost:8080/scim'], "takes the URL from the app's config"],
  [['--scim', '--expect', 'x'], '--expect does not go with --scim'],
  [['--app', 'Wiki'], '--app needs --scim'],
])('exits with 2 for %j', async (args, text) => {
  expect(await startCli(['audit', ...args]).ended).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(text),
  });
});
