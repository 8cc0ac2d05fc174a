// The sign-in without a fault, from which the audit learns the app, its protocol and its flow.
import type { Control } from '../../control/client.ts';
import type { SamlFacts, TraceStep } from '../../control/types.ts';
import { isGranted } from '../../core/directory/apps.ts';
import { isApproved } from '../../core/directory/users.ts';
import { quote, quoteAll } from '../../formats/refusal.ts';
import { CannotAudit } from './cannot-audit.ts';
import { explainFailure } from './diagnosis.ts';
import { withoutQuery, type Page } from './driver.ts';
import { appOf } from './find-app.ts';
import { oidcFindings } from './findings.ts';
import { notInConfig } from './not-in-config.ts';
import { appNamedIn, deliveries, isAtTenant, parameter, tenantOf } from './read-trace.ts';
import type { AuditResult } from './result.ts';
import { type Account, type Audit, findUser, inSandbox } from './sign-in.ts';

export interface Baseline extends Pick<AuditResult, 'app' | 'protocol' | 'flow' | 'findings'> {
  account: Account;
  /** The name by which the sign-in identifies the user: the NameID, or `sub`. */
  subject: string;
  /** The signed-in page, if it can be opened again. It is guarded if it does not open without a sign-in. */
  home?: { url: string; isGuarded: boolean };
}

/** Users and apps are read from a fresh sandbox, because no sign-in of the audit sees changes to the default one. */
export function learnApp(audit: Audit): Promise<Baseline> {
  return inSandbox(audit, async ({ sandbox }) => {
    const account = await chooseAccount(audit, sandbox, await visitSignedOut(audit));
    const { page, steps } = await signInCleanly(audit, account, 'A sign-in without any fault did not work.');
    return {
      ...(await readSignIn(audit, sandbox, steps, account)),
      account,
      home: await checkHome(audit, page),
    };
  });
}

export function signInCleanly(
  audit: Audit,
  account: Account,
  headline: string,
): Promise<{ page: Page; steps: TraceStep[] }> {
  return inSandbox(audit, async ({ sandbox, newVisitor, signIn }) => {
    const page = await signIn(await newVisitor(account), account, { patient: true });
    const steps = await sandbox.trace();
    if (!page.signedIn) throw await explainFailure(audit, sandbox, headline, page, steps);
    return { page, steps };
  });
}

/** Gives the request with which the sign-in arrives at the mock. */
function visitSignedOut(audit: Audit): Promise<TraceStep> {
  const { startUrl, click } = audit.options;
  return inSandbox(audit, async ({ sandbox, newVisitor }) => {
    const page = await (await newVisitor()).open(startUrl, { click, patient: true });
    refuseIfShown(audit, page);
    const steps = await sandbox.trace();
    const arrival = steps.find(isAtTenant);
    if (arrival) return arrival;
    throw await explainFailure(
      audit,
      sandbox,
      `${startUrl} did not start a sign-in at the mock.`,
      page,
      steps,
    );
  });
}

async function checkHome(audit: Audit, { url, method }: Page): Promise<Baseline['home']> {
  const isCallback = method !== 'GET' || /[?&#](code|id_token)=/.test(url.href);
  if (isCallback) return undefined;
  const page = await inSandbox(audit, async ({ newVisitor }) => (await newVisitor()).open(url.href));
  refuseIfShown(audit, page);
  return { url: url.href, isGuarded: !isOpenAt(page, url.href) };
}

export function isOpenAt(page: Page, url: string): boolean {
  return page.status === 200 && page.url.href === url;
}

function refuseIfShown({ options }: Audit, page: Page): void {
  if (!page.signedIn) return;
  throw new CannotAudit(
    `${withoutQuery(page.url)} shows ${quote(options.expect)} without a sign-in. Give --expect a text that only a signed-in page shows.`,
  );
}

async function chooseAccount(
  { mock, options }: Audit,
  sandbox: Control,
  arrival: TraceStep,
): Promise<Account> {
  const tenant = tenantOf(arrival) ?? '';
  const users = await sandbox.users({ tenant });
  if (options.user === undefined) {
    const app = await appOf(sandbox, arrival);
    const user = users.find(
      (each) => each.status === 'active' && isApproved(each) && (!app || isGranted(app, each)),
    );
    if (user) return { tenant, user };
    throw new CannotAudit(
      `The tenant ${quote(tenant)} has no active, approved user who may open ${app?.name ?? 'the app'}. Add one to the config, or name a user of a Trusted IdP with --user.`,
    );
  }
  // Someone whom the hub has yet to provision has an account only at a Trusted IdP.
  for (const key of new Set([tenant, ...mock.tenants.map((each) => each.key)])) {
    const user = findUser(await sandbox.users({ tenant: key }), options.user);
    if (user) return { tenant: key, user };
  }
  for (const { key } of mock.tenants) {
    if (findUser(await mock.control.users({ tenant: key }), options.user))
      throw new CannotAudit(notInConfig(mock.url, `The user ${quote(options.user)}`));
  }
  throw new CannotAudit(
    `The mock has no user ${quote(options.user)}. The users of ${quote(tenant)} are ${quoteAll(users.map(({ username }) => username))}.`,
  );
}

async function readSignIn(
  { mock }: Audit,
  sandbox: Control,
  steps: TraceStep[],
  { user }: Account,
): Promise<Omit<Baseline, 'account' | 'home'>> {
  const delivery = deliveries(mock, steps).at(-1);
  const request =
    delivery &&
    steps.findLast(
      (step) => step.id <= delivery.id && step.to === delivery.to && isAtTenant(step) && appNamedIn(step),
    );
  const found = request && (await appOf(sandbox, request));
  if (!delivery || !request || !found || !(found.oidc ?? found.saml)) {
    throw new CannotAudit(
      'The app signed in, but not by OIDC or SAML. Those are the protocols for which the mock has faults.',
    );
  }
  const app = { id: found.id, name: found.name, tenant: tenantOf(delivery) ?? '' };
  if (found.oidc) {
    const flow = parameter(delivery.response, 'code') ? 'code' : 'implicit';
    return { app, protocol: 'oidc', flow, subject: String(user.id), findings: oidcFindings(request, steps) };
  }
  const facts = samlFactsOf(delivery);
  const flow = facts?.in_response_to ? 'sp-initiated' : 'idp-initiated';
  return { app, protocol: 'saml', flow, subject: facts?.subject ?? user.email, findings: [] };
}

function samlFactsOf({ response }: TraceStep): SamlFacts | undefined {
  return response.decoded.find((each) => each.kind === 'xml')?.saml;
}
