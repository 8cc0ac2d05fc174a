// A typed client of the control API. It speaks HTTP, so it works with a mock in this process or a remote mock.
import type { Tokens } from '../app-types/oidc/tokens.ts';
import type { Config, User, UserInput } from '../config/schema.ts';
import { SANDBOX_HEADER } from '../core/sandbox/sandbox-names.ts';
import type { Simulation } from '../core/sandbox/simulation.ts';
import type { FaultName } from './faults/catalogue.ts';
import type {
  ArmedFault,
  App,
  AppChanges,
  AppInput,
  ControlError,
  Hosts,
  LaunchLink,
  LaunchPath,
  ProvisioningTasks,
  Push,
  SavedApp,
  SessionCookie,
  Sms,
  TenantInfo,
  TraceIndex,
  TraceStep,
  TrustedIdpInfo,
  TrustedIdpSwitches,
} from './types.ts';

export interface ControlOptions {
  /** The mock's root, such as `http://localhost:3000`. */
  url: string;
  fetch?: (request: Request) => Promise<Response>;
  sandbox?: string;
  /** Needed when the mock listens off loopback. */
  token?: string;
}

/** The tenant's key. The default is the first tenant of the config. */
export interface InTenant {
  tenant?: string;
}

/** A username, an email or an id. */
export type UserName = string | number;

export interface Control {
  /** The id of the sandbox that these calls work on. */
  readonly sandbox: string;
  /** A private copy of the world, with the same URLs and keys. `copy_of` is a sandbox to start from. */
  createSandbox(options?: { copy_of?: string }): Promise<Control>;
  /** Keeps the sandbox for later tests: copies start from this moment, and it spends and revokes no more tokens. */
  keep(): Promise<void>;
  /** Deletes the sandbox. */
  dispose(): Promise<void>;
  /** Takes the sandbox back to the config. */
  reset(): Promise<void>;
  tenants(): Promise<TenantInfo[]>;
  /** The config's `domain`, and every host that the mock answers for besides its root. */
  hosts(): Promise<Hosts>;
  /** The sandbox's world as a config that `serve` reads. It holds no private key. */
  exportConfig(): Promise<Config>;

  /** `app` is an id or a name, here and below. */
  app(app: string | number, options?: InTenant): Promise<App>;
  /** Takes the config's keys. Metadata and certificates are given as text, and never as a file's path. */
  addApp(app: AppInput, options?: InTenant): Promise<SavedApp>;
  /** A map is merged, a list is replaced, and null removes a key. */
  updateApp(app: string | number, changes: AppChanges, options?: InTenant): Promise<SavedApp>;
  /** Removes the app, and ends its codes and tokens. */
  deleteApp(app: string | number, options?: InTenant): Promise<void>;

  users(options?: InTenant): Promise<User[]>;
  addUser(user: UserInput, options?: InTenant): Promise<User>;
  updateUser(user: UserName, changes: UserInput, options?: InTenant): Promise<User>;
  /** Removes the user, and ends their sessions and tokens. */
  deleteUser(user: UserName, options?: InTenant): Promise<void>;
  /** Starts a session with no page, password, factor or hook, and gives its cookie. */
  createSession(user: UserName, options?: InTenant): Promise<SessionCookie>;
  /** Signs everyone out of every tenant and demo app. */
  endSessions(): Promise<void>;

  /** Queues every granted user for each app that has `scim`. Without options, it covers every tenant. */
  syncProvisioning(
    options?: InTenant & { app?: string | number; user?: UserName },
  ): Promise<ProvisioningTasks>;
  /**
   * Waits until every queued SCIM call and webhook batch has been tried, at every tenant unless one is named. It gives
   * the tasks that were tried since the previous flush.
   * @example
   * await control.deleteUser('ada');
   * const { tasks } = await control.flushProvisioning();
   */
  flushProvisioning(options?: InTenant): Promise<ProvisioningTasks>;
  /** Lists the queued, done and failed tasks, of every tenant unless one is named. */
  provisioningTasks(options?: InTenant): Promise<ProvisioningTasks>;
  /** Queues the failed task with this `id` again, or else every failed task. Each sends the user as they are now. */
  retryProvisioning(options?: InTenant & { id?: number }): Promise<ProvisioningTasks>;

  trustedIdps(options?: InTenant): Promise<TrustedIdpInfo[]>;
  /** `idp` is an id or a name. A new default replaces the old one. */
  updateTrustedIdp(
    idp: string,
    changes: Partial<TrustedIdpSwitches>,
    options?: InTenant,
  ): Promise<TrustedIdpInfo>;
  /** Removes the accounts that just-in-time provisioning made, at every tenant. */
  forgetProvisionedUsers(): Promise<void>;
  /** Replaces the tenant's hook with the lab's sample hook, or restores the tenant's hook. */
  setSampleHook(enabled: boolean, options?: InTenant): Promise<void>;

  /** The tokens that an OIDC app would get for the user. The default `client_id` is the tenant's first OIDC app. */
  token(
    user: UserName,
    options?: InTenant & { client_id?: string; scope?: string; resource?: string },
  ): Promise<Tokens & { id_token: string }>;
  /** An access token for OneLogin's REST API. The default `client_id` is the tenant's first credential. */
  apiToken(options?: InTenant & { client_id?: string }): Promise<string>;
  /** `app` and `idp` are ids or names. The default `idp` is the tenant's first Trusted IdP. */
  launchUrl(
    path: LaunchPath,
    options: InTenant & { app: string | number; idp?: string; login_hint?: string },
  ): Promise<string>;

  /** The security code that would pass now. */
  otp(user: UserName, options?: InTenant & { device?: number }): Promise<string>;
  inbox(): Promise<Sms[]>;
  /** The OneLogin Protect pushes that wait for an answer. */
  pushes(options?: InTenant): Promise<Push[]>;
  /** Answers the user's pending push, as they would on their phone. */
  answerPush(user: UserName, answer: 'approve' | 'deny', options?: InTenant): Promise<void>;
  advanceClock(seconds: number): Promise<Date>;
  /** The fault fires once, unless `times` says otherwise. */
  armFault(
    name: FaultName,
    options?: InTenant & { times?: number; app?: string | number; delay_ms?: number },
  ): Promise<void>;
  /** The faults that are still armed, each with the reason if it has not fired. */
  armedFaults(): Promise<ArmedFault[]>;
  rotateKeys(options?: InTenant): Promise<void>;
  setRisk(risk: Partial<Simulation['risk']>): Promise<void>;
  setLocation(location: Partial<Simulation['location']>): Promise<void>;
  /** `after` is a step's id. */
  trace(options?: { after?: number }): Promise<TraceStep[]>;
  /** The ids of the trace's steps. */
  traceIndex(): Promise<TraceIndex>;
}

/** What a call rejects with when the mock refuses it. */
class ControlCallError extends Error {
  /** A stable code, such as `unknown-user`. */
  readonly reason: string | undefined;

  constructor({ error, reason, cause, fix = '' }: ControlError) {
    super(`${error}: ${cause} ${fix}`.trim());
    this.reason = reason;
  }
}

/**
 * @example
 * const sandbox = await createControl({ url: 'http://localhost:3000' }).createSandbox();
 * const { access_token } = await sandbox.token('local.user');
 */
export function createControl(options: ControlOptions): Control {
  const call = caller(options);
  const done = async (method: string, path: string, input?: object): Promise<void> =>
    void (await call(method, path, input));
  const sandbox = options.sandbox ?? 'default';
  return {
    sandbox,
    createSandbox: async (details) =>
      createControl({ ...options, sandbox: (await call<{ id: string }>('POST', '/sandboxes', details)).id }),
    keep: () => done('POST', '/keep'),
    dispose: () => done('DELETE', `/sandboxes/${sandbox}`),
    reset: () => done('POST', '/reset'),
    tenants: () => call('GET', '/tenants'),
    hosts: () => call('GET', '/hosts'),
    exportConfig: () => call('GET', '/config'),
    app: (app, where) => call('GET', `/apps/${encodeURIComponent(app)}`, where),
    addApp: (app, where) => call('POST', '/apps', { ...app, ...where }),
    updateApp: (app, changes, where) =>
      call('PATCH', `/apps/${encodeURIComponent(app)}`, { ...changes, ...where }),
    deleteApp: (app, where) => done('DELETE', `/apps/${encodeURIComponent(app)}`, where),
    users: (where) => call('GET', '/users', where),
    addUser: (user, where) => call('POST', '/users', { ...user, ...where }),
    updateUser: (user, changes, where) =>
      call('PATCH', `/users/${encodeURIComponent(user)}`, { ...changes, ...where }),
    deleteUser: (user, where) => done('DELETE', `/users/${encodeURIComponent(user)}`, where),
    createSession: (user, where) => call('POST', '/sessions', { user, ...where }),
    endSessions: () => done('DELETE', '/sessions'),
    syncProvisioning: (details) => call('POST', '/provisioning/sync', details),
    flushProvisioning: (where) => call('POST', '/provisioning/flush', where),
    provisioningTasks: (where) => call('GET', '/provisioning/tasks', where),
    retryProvisioning: (details) => call('POST', '/provisioning/retry', details),
    trustedIdps: (where) => call('GET', '/trusted-idps', where),
    updateTrustedIdp: (idp, changes, where) => call('PATCH', '/trusted-idps', { idp, ...changes, ...where }),
    forgetProvisionedUsers: () => done('DELETE', '/provisioned-users'),
    setSampleHook: (enabled, where) => done('POST', '/sample-hook', { enabled, ...where }),
    token: (user, details) => call('POST', '/tokens', { user, ...details }),
    apiToken: async (details) =>
      (await call<{ access_token: string }>('POST', '/api-tokens', details)).access_token,
    launchUrl: async (path, details) =>
      (await call<LaunchLink>('GET', '/launch-link', { path, ...details })).url,
    otp: async (user, details) => (await call<{ code: string }>('GET', '/otp', { user, ...details })).code,
    inbox: () => call('GET', '/inbox'),
    pushes: (where) => call('GET', '/pushes', where),
    answerPush: (user, answer, where) => done('POST', '/pushes', { user, answer, ...where }),
    advanceClock: async (seconds) =>
      new Date((await call<{ now: string }>('POST', '/clock', { advance_seconds: seconds })).now),
    armFault: (name, details) => done('POST', '/faults', { name, ...details }),
    armedFaults: () => call('GET', '/faults/armed'),
    rotateKeys: (where) => done('POST', '/keys/rotate', where),
    setRisk: (risk) => done('POST', '/risk', risk),
    setLocation: (location) => done('POST', '/location', location),
    trace: (details) => call('GET', '/trace', details),
    traceIndex: () => call('GET', '/trace/index'),
  };
}

function caller({ url, fetch: send = (request) => fetch(request), sandbox, token }: ControlOptions) {
  const headers = {
    'content-type': 'application/json',
    ...(sandbox && { [SANDBOX_HEADER]: sandbox }),
    ...(token && { authorization: `Bearer ${token}` }),
  };
  return async <T>(method: string, path: string, input: object = {}): Promise<T> => {
    const target = new URL(`${url.replace(/\/+$/, '')}/_mock${path}`);
    if (method === 'GET') {
      for (const [name, value] of Object.entries(input))
        if (value !== undefined) target.searchParams.set(name, value);
    }
    const response = await send(
      new Request(target, { method, headers, body: method === 'GET' ? undefined : JSON.stringify(input) }),
    );
    const isJson = response.headers.get('content-type')?.includes('json');
    const text = await response.text();
    if (response.status === 204 || (response.ok && isJson)) return JSON.parse(text || 'null');
    if (!isJson)
      throw new Error(`${target} answered ${response.status} with no JSON. Is Launchpath running there?`);
    throw new ControlCallError(JSON.parse(text));
  };
}
