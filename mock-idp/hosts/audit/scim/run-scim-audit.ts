// A SCIM audit: one throwaway user's life cycle, in a sandbox of its own, and then the clean-up.
import { type Control, createControl } from '../../../control/client.ts';
import type { LeftBehind, Throwaway } from '../../../control/scim-audit/answers.ts';
import { headerMasker } from '../../../core/http/header-masker.ts';
import { SANDBOX_HEADER } from '../../../core/sandbox/sandbox-names.ts';
import { messageOf, quote } from '../../../formats/refusal.ts';
import { waitForMock } from '../../wait-for-mock.ts';
import { CannotAudit } from '../cannot-audit.ts';
import { repeatScimCommand } from '../repeat-command.ts';
import type { AuditCase, Finding, ScimAuditOptions, ScimAuditResult } from '../result.ts';
import { chooseApp, type ScimApp } from './choose-app.ts';
import type { AuditCall, LifeCycle } from './life-cycle.ts';
import { runSteps, STEPS } from './run-steps.ts';

/** A flush waits for several calls, each of which the mock bounds by itself. */
const CONTROL_TIMEOUT_MS = 300_000;

const send = (request: Request): Promise<Response> =>
  fetch(request, { signal: AbortSignal.timeout(CONTROL_TIMEOUT_MS) });

/** Rejects with a `CannotAudit` if it can give no verdicts. */
export async function runScimAudit(options: ScimAuditOptions): Promise<ScimAuditResult> {
  let sandbox: Control | undefined;
  try {
    const control = createControl({ url: options.url, token: options.token, fetch: send });
    await waitForMock(control, options.url);
    sandbox = await control.createSandbox();
    return await auditApp(options, sandbox, await chooseApp(control, sandbox, options));
  } catch (error) {
    throw error instanceof CannotAudit ? error : new CannotAudit(messageOf(error), { cause: error });
  } finally {
    // If the mock has stopped, the error above is the more useful one to report.
    await sandbox?.dispose().catch(() => {});
  }
}

async function auditApp(options: ScimAuditOptions, sandbox: Control, app: ScimApp): Promise<ScimAuditResult> {
  const { id, name, tenant, scim } = app;
  const startedAt = new Date().toISOString();
  const tenants = await sandbox.tenants();
  const call = auditCaller(options, sandbox);
  const throwaway = await call<Throwaway>('POST', '', { tenant, app: id });
  const cycle: LifeCycle = { ...throwaway, sandbox, call, app, accountId: '', seen: new Set() };
  options.onStart?.(throwaway.userName);

  // The mock has masked the server's messages, but a detail may also quote a name or an id from the server.
  const { mask } = headerMasker(new Headers({ ...scim.headers, 'scim-token': scim.token ?? '' }));
  const repeat = repeatScimCommand(options.url, app);
  const results: AuditCase[] = [];
  try {
    options.signal?.throwIfAborted();
    for await (const step of runSteps(cycle)) {
      const result = { ...step, detail: mask(step.detail), repeat };
      results.push(result);
      options.onProgress?.({ done: results.length, total: STEPS.length, result });
      options.signal?.throwIfAborted();
    }
  } catch (error) {
    const left = (await cleanUp(cycle)).map(({ detail }) => mask(detail));
    const lines = [messageOf(error), ...(left.length > 0 ? left : ['Nothing was left behind in the app.'])];
    throw new CannotAudit(lines.join('\n  '), { cause: error });
  }
  const findings = (await cleanUp(cycle)).map((each) => ({ ...each, detail: mask(each.detail) }));
  return {
    protocol: 'scim',
    scimUrl: throwaway.url,
    app: { id, name, tenant },
    user: throwaway.userName,
    startedAt,
    durationMs: Date.now() - Date.parse(startedAt),
    results,
    findings,
    tenants,
  };
}

async function cleanUp({ sandbox, call, userName }: LifeCycle): Promise<Finding[]> {
  try {
    if ((await sandbox.provisioningTasks()).tasks.length === 0) return [];
    await sandbox.flushProvisioning();
    const left = await call<LeftBehind[]>('DELETE', '');
    return left.map(({ kind, detail }) => ({
      name: kind === 'Users' ? 'account-left' : 'group-left',
      detail,
    }));
  } catch (error) {
    const detail = `The account ${quote(userName)} and its group may still be there, since the clean-up failed: ${messageOf(error)}`;
    return [{ name: 'account-left', detail }];
  }
}

/** These calls serve the audit alone, so the public client does not have them. */
function auditCaller({ url, token }: ScimAuditOptions, { sandbox }: Control): AuditCall {
  const headers = {
    'content-type': 'application/json',
    [SANDBOX_HEADER]: sandbox,
    ...(token && { authorization: `Bearer ${token}` }),
  };
  return async (method, path, input = {}) => {
    const target = new URL(`${url}/_mock/scim-audit${path}`);
    if (method === 'GET')
      for (const [key, value] of Object.entries(input)) target.searchParams.set(key, String(value));
    const body = method === 'GET' ? undefined : JSON.stringify(input);
    const response = await send(new Request(target, { method, headers, body }));
    const answer = JSON.parse((await response.text()) || 'null');
    if (response.ok) return answer;
    throw new CannotAudit(`${answer.cause} ${answer.fix ?? ''}`.trim());
  };
}
