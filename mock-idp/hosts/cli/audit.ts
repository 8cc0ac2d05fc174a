import { closeSync, existsSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf, quote } from '../../formats/refusal.ts';
import type { AnyAuditResult, AuditOptions, AuditProgress, ScimAuditOptions } from '../audit/result.ts';
import { type Command, readTimeout, runningMockUrl, UsageError } from './command.ts';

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

const SIGN_IN_FLAGS = ['expect', 'user', 'browser', 'click', 'fault', 'allow-host', 'timeout'];
const SCIM_FLAGS = ['app', 'tenant'];

export const audit: Command = {
  usage: 'audit (START_URL --expect TEXT | --scim) [options]',
  help: `Signs in to your app once for each fault, and says which bad sign-ins it accepts.
The mock and the app must be running, and the app must be in the mock's config.
  START_URL          the URL at which the app starts a sign-in
  --expect TEXT      a text that only a signed-in page shows
  --user NAME        a username or an email (default: the first user who may open the app)
  --browser          uses Chromium, for an app that signs in by script; needs @playwright/test
  --click TEXT       presses the link or button that starts the sign-in
  --fault NAME       runs only this fault; may be repeated
  --allow-host NAME  a further host that belongs to the app; may be repeated
  --timeout SECONDS  how long the app may take to answer (default: 10)
With --scim, it takes a throwaway user through the app's SCIM server, and judges each step.
  --app NAME_OR_ID   the app, if the config has several apps with "scim"
  --tenant KEY       the app's tenant, if --app is not enough to find the app
Both audits take these options:
  --url MOCK         the URL of the running mock (default: LAUNCHPATH_URL, or else http://localhost:3000)
  --json FILE        writes the report as JSON
  --junit FILE       writes the report as JUnit XML
  --html FILE        writes the report as one HTML file
The exit code is 0 with no failure, 1 with a failure, and 2 if the app could not be audited.
If the mock needs a control token, put it in LAUNCHPATH_CONTROL_TOKEN.`,

  async run(args) {
    const { start, outputs } = readArguments(args);
    try {
      for (const output of outputs) checkWritable(output);
      const result = await start();
      await report(result, outputs);
      process.exitCode = result.results.some(({ verdict }) => verdict === 'fail') ? 1 : 0;
    } catch (error) {
      // Exit code 1 would say that the app has failed.
      console.error(messageOf(error));
      process.exitCode = 2;
    }
  },
};

async function auditSignIn(options: AuditOptions): Promise<AnyAuditResult> {
  return (await import('../audit/run-audit.ts')).runAudit(options);
}

async function auditScim(options: ScimAuditOptions): Promise<AnyAuditResult> {
  const { runScimAudit } = await import('../audit/scim/run-scim-audit.ts');
  const interrupt = new AbortController();
  // One Ctrl+C can arrive twice, from the terminal and through npx. So a second signal does not cut the clean-up short.
  const stop = (): void => {
    if (!interrupt.signal.aborted) console.error('Stopping after this step, and cleaning up.');
    interrupt.abort(new Error('The audit was interrupted.'));
  };
  const onStart = (userName: string): void => {
    process.on('SIGINT', stop).on('SIGTERM', stop);
    console.error(`The throwaway user is ${userName}.`);
  };
  return runScimAudit({ ...options, signal: interrupt.signal, onStart });
}

function readArguments(args: string[]): { start(): Promise<AnyAuditResult>; outputs: Output[] } {
  const text = { type: 'string' } as const;
  const texts = { type: 'string', multiple: true } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...{ expect: text, url: text, user: text, click: text, timeout: text, app: text, tenant: text },
      ...{ json: text, junit: text, html: text, fault: texts, 'allow-host': texts },
      browser: { type: 'boolean' },
      scim: { type: 'boolean' },
    },
  });
  for (const [name, value] of Object.entries(values)) {
    if (typeof value === 'string' && value.trim() === '') throw new UsageError(`--${name} is empty.`);
    if ((values.scim ? SIGN_IN_FLAGS : SCIM_FLAGS).includes(name))
      throw new UsageError(`--${name} ${values.scim ? 'does not go with' : 'needs'} --scim.`);
  }
  const outputs = (['json', 'junit', 'html'] as const).flatMap((format) => {
    const file = values[format];
    return file === undefined ? [] : [{ format, file }];
  });
  if (new Set(outputs.map(({ file }) => resolve(file))).size < outputs.length)
    throw new UsageError('Two reports have the same file. Give each its own.');
  const common = {
    url: runningMockUrl(values.url),
    token: process.env.LAUNCHPATH_CONTROL_TOKEN,
    onProgress: showProgress,
  };
  if (values.scim) {
    if (positionals.length === 0)
      return { start: () => auditScim({ ...common, app: values.app, tenant: values.tenant }), outputs };
    throw new UsageError(
      `--scim takes the URL from the app's config, so ${quote(positionals.join(' '))} is not needed. Name an app with --app.`,
    );
  }
  const startUrl = readStartUrl(positionals);
  if (values.expect === undefined)
    throw new UsageError('Expected --expect, with a text that only a signed-in page shows.');
  const options = {
    ...common,
    startUrl,
    expect: values.expect,
    user: values.user,
    browser: values.browser,
    click: values.click,
    faults: values.fault,
    allowHosts: values['allow-host']?.map(readHost),
    timeoutMs: values.timeout === undefined ? undefined : readTimeout(values.timeout, MAX_TIMEOUT_SECONDS),
  };
  return { start: () => auditSignIn(options), outputs };
}

function readStartUrl(positionals: string[]): string {
  const [startUrl = '', ...others] = positionals;
  if (others.length === 0 && /^https?:\/\//i.test(startUrl) && URL.canParse(startUrl)) return startUrl;
  throw new UsageError(
    `Expected one http or https URL at which the app starts a sign-in, and got ${quote(positionals.join(' ') || undefined)}.`,
  );
}

function readHost(text: string): string {
  const url = /^([\w.-]+|\[[\da-f:]+\])$/i.test(text) ? URL.parse(`http://${text}`) : null;
  if (url) return url.hostname;
  throw new UsageError(`--allow-host is ${quote(text)}; expected a host name, with no scheme and no port.`);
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

async function report(result: AnyAuditResult, outputs: Output[]): Promise<void> {
  const { renderTable } = await import('../audit/report/table.ts');
  process.stdout.write(`\n${renderTable(result)}`);
  for (const { format, file } of outputs) writeFileSync(file, (await WRITERS[format]())(result));
}
