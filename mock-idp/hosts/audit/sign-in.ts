// Signs in to the app, in a sandbox of its own.
import type { User } from '../../config/schema.ts';
import type { Control } from '../../control/client.ts';
import { SANDBOX_COOKIE } from '../../core/sandbox/sandbox-names.ts';
import { cookiesFor } from '../playwright/cookies.ts';
import type { AuditedMock } from './audited-mock.ts';
import type { Driver, Page, Visitor, Waiting } from './driver.ts';
import type { AuditOptions } from './result.ts';

/** A hub and its Trusted IdP may each ask for a name, a password and a code. */
const MAX_FORMS = 8;

/** What every step of an audit works with. */
export interface Audit {
  options: AuditOptions;
  mock: AuditedMock;
  driver: Driver;
  /** An ISO 8601 time. */
  startedAt: string;
}

export interface Account {
  /** The key of the tenant that has the user. */
  tenant: string;
  user: User;
}

/** A fresh sandbox, and the browsers that are in it. */
export interface Trial {
  sandbox: Control;
  /** A new browser, which has a session at the account's tenant if an account is given. */
  newVisitor(account?: Account): Promise<Visitor>;
  /** Goes from the start URL as far as the account's credentials lead. */
  signIn(visitor: Visitor, account: Account, waiting?: Waiting): Promise<Page>;
}

/**
 * Calls `use` with a fresh sandbox, and deletes it afterwards. The browser names the sandbox by cookie. The app's
 * server reaches it too, because the codes and tokens that it sends name their sandbox.
 */
export async function inSandbox<T>(audit: Audit, use: (trial: Trial) => Promise<T>): Promise<T> {
  const { mock, driver, options } = audit;
  const sandbox = await mock.control.createSandbox();
  const visitors: Visitor[] = [];

  async function newVisitor(account?: Account): Promise<Visitor> {
    const session = account && (await sandbox.createSession(account.user.id, { tenant: account.tenant }));
    const visitor = await driver.newVisitor([
      ...cookiesFor(SANDBOX_COOKIE, sandbox.sandbox, mock.origins),
      ...(session ? cookiesFor(session.name, session.value, [session.url]) : []),
    ]);
    visitors.push(visitor);
    return visitor;
  }

  // The session usually spares the login pages. An app can demand them, by prompt=login or ForceAuthn.
  async function signIn(visitor: Visitor, account: Account, waiting?: Waiting): Promise<Page> {
    let page = await visitor.open(options.startUrl, { ...waiting, click: options.click });
    for (let count = 0; count < MAX_FORMS && page.status === 200 && mock.isProvider(page.url); count++) {
      const entry = await entryFor(sandbox, mock.tenantAt(page.url)?.key, page, account.user);
      if (!entry) break;
      page = await visitor.submit(entry.input, entry.value, waiting);
    }
    return page;
  }

  try {
    return await use({ sandbox, newVisitor, signIn });
  } finally {
    await Promise.allSettled(visitors.map((visitor) => visitor.close()));
    // If the mock has stopped, the error from `use` is the more useful one to report.
    await sandbox.dispose().catch(() => {});
  }
}

/** What the person types on a login page. At a Trusted IdP, that is their password or code at that tenant. */
async function entryFor(
  sandbox: Control,
  tenant: string | undefined,
  { inputs }: Page,
  person: User,
): Promise<{ input: string; value: string } | undefined> {
  if (tenant === undefined) return undefined;
  const users = await sandbox.users({ tenant });
  const user = findUser(users, person.email) ?? findUser(users, person.username);
  if (inputs.includes('username')) return { input: 'username', value: user?.username ?? person.email };
  if (inputs.includes('password') && user?.password) return { input: 'password', value: user.password };
  if (inputs.includes('otp') && user) return { input: 'otp', value: await sandbox.otp(user.id, { tenant }) };
  return undefined;
}

export function findUser(users: User[], name: string): User | undefined {
  const wanted = name.toLowerCase();
  return users.find(({ username, email }) =>
    [username, email].some((own) => own && own.toLowerCase() === wanted),
  );
}
