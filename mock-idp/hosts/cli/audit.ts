import { closeSync, existsSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf, quote } from '../../formats/refusal.ts';
import type { AuditOptions, AuditProgress, AuditResult } from '../audit/result.ts';
import { type Command, readMockUrl, UsageError } from './command.ts';

const MAX_TIMEOUT_SECONDS = 600;

/** Each is loaded at its use, so that no other command pays for it. */
const WRITERS = {
  json: async () => (await import('../audit/report/json.ts')).renderJson,
  junit: async () => (await import('../audit/report/junit.ts')).renderJunit,
  html: async () => (await import('../audit/report/html.ts')).renderHtml,
};

interface Output {
  format: keyof typeof WRITERS;
  file: string;
}

export const audit: Command = {
  usage: 'audit START_URL --expect TEXT [options]',
  help: `Signs in to your app once for each fault, and says which bad sign-ins it accepts.
  START_URL          where the app starts a sign-in; the app has to trust the mock
  --expect TEXT      a text that only a signed-in page shows
  --url MOCK         the running mock; LAUNCHPATH_URL, or http://localhost:3000
  --user NAME        a username or an email; the first user who may open the app
  --browser          uses Chromium, for an app that signs in by script; needs @playwright/test
  --click TEXT       presses the link or button that starts the sign-in
  --fault NAME       runs only this fault; may be repeated
  --allow-host NAME  a further host that belongs to the app; may be repeated
  --timeout SECONDS  how long the app may take to answer; 10
  --json FILE, --junit FILE, --html FILE   write the report
The exit code is 0 with no failure, 1 with a failure, and 2 if the app could not be audited.
LAUNCHPATH_CONTROL_TOKEN holds the control token, if the mock needs one.`,

  async run(args) {
    const { options, outputs } = readArguments(args);
    try {
      for (const output of outputs) checkWritable(output);
      const { runAudit } = await import('../audit/run-audit.ts');
      const result = await runAudit({ ...options, onProgress: showProgress });
      await report(result, outputs);
      process.exitCode = result.results.some(({ verdict }) => verdict === 'fail') ? 1 : 0;
    } catch (error) {
      // Exit code 1 would say that the app has failed.
      console.error(messageOf(error));
      process.exitCode = 2;
    }
  },
};

function readArguments(args: string[]): { options: AuditOptions; outputs: Output[] } {
  const text = { type: 'string' } as const;
  const texts = { type: 'string', multiple: true } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...{ expect: text, url: text, user: text, click: text, timeout: text },
      ...{ json: text, junit: text, html: text, fault: texts, 'allow-host': texts },
      browser: { type: 'boolean' },
    },
  });
  const [startUrl = '', ...others] = positionals;
  if (others.length > 0 || !/^https?:\/\//i.test(startUrl) || !URL.canParse(startUrl)) {
    throw new UsageError(
      `Expected one http or https URL at which the app starts a sign-in, and got ${quote(positionals.join(' ') || undefined)}.`,
    );
  }
  for (const [name, value] of Object.entries(values))
    if (typeof value === 'string' && value.trim() === '') throw new UsageError(`--${name} is empty.`);
  if (values.expect === undefined)
    throw new UsageError('Expected --expect, with a text that only a signed-in page shows.');

  const outputs = (['json', 'junit', 'html'] as const).flatMap((format) => {
    const file = values[format];
    return file === undefined ? [] : [{ format, file }];
  });
  if (new Set(outputs.map(({ file }) => resolve(file))).size < outputs.length)
    throw new UsageError('Two reports have the same file. Give each its own.');
  const options = {
    startUrl,
    expect: values.expect,
    url: readMockUrl(values.url ?? (process.env.LAUNCHPATH_URL || 'http://localhost:3000')),
    token: process.env.LAUNCHPATH_CONTROL_TOKEN,
    user: values.user,
    browser: values.browser,
    click: values.click,
    faults: values.fault,
    allowHosts: values['allow-host']?.map(readHost),
    timeoutMs: values.timeout === undefined ? undefined : readTimeout(values.timeout),
  };
  return { options, outputs };
}

function readHost(text: string): string {
  const url = /^([\w.-]+|\[[\da-f:]+\])$/i.test(text) ? URL.parse(`http://${text}`) : null;
  if (url) return url.hostname;
  throw new UsageError(`--allow-host is ${quote(text)}; expected a host name, with no scheme and no port.`);
}

function readTimeout(text: string): number {
  const milliseconds = Math.round(Number(text) * 1000);
  if (milliseconds > 0 && milliseconds <= MAX_TIMEOUT_SECONDS * 1000) return milliseconds;
  throw new UsageError(
    `--timeout is ${quote(text)}; expected seconds, above 0 and up to ${MAX_TIMEOUT_SECONDS}.`,
  );
}

/** Leaves an earlier report as it is, and no empty file behind. */
function checkWritable({ format, file }: Output): void {
  const existed = existsSync(file);
  try {
    closeSync(openSync(file, 'a'));
  } catch (cause) {
    throw new Error(`Cannot write the file of --${format}, ${quote(file)}. ${messageOf(cause)}`, { cause });
  }
  if (!existed) rmSync(file);
}

function showProgress({ done, total, result }: AuditProgress): void {
  console.error(
    `[${String(done).padStart(String(total).length)}/${total}] ${result.fault}: ${result.verdict}`,
  );
}

async function report(result: AuditResult, outputs: Output[]): Promise<void> {
  const { renderTable } = await import('../audit/report/table.ts');
  process.stdout.write(`\n${renderTable(result)}`);
  for (const { format, file } of outputs) writeFileSync(file, (await WRITERS[format]())(result));
}
