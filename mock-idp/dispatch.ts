// Carries a request to the party that owns its URL.
import { oidcRoutes } from './app-types/oidc/routes.ts';
import { healthRoute } from './control/health.ts';
import { hasOutgoing } from './core/events/outbox.ts';
import { cancelOrphanedTimers } from './core/events/sandbox-timers.ts';
import { answer } from './core/http/answer.ts';
import { type Caller, callBackChannel } from './core/http/back-channel.ts';
import { isForm, readBody } from './core/http/body.ts';
import type { Context } from './core/http/context.ts';
import { baseOf, locate, type Location, requestedUrl } from './core/http/locate.ts';
import { createRouter } from './core/http/router.ts';
import { chooseSandbox } from './core/http/sandbox-choice.ts';
import { answerAtSharedHost, tenantBrand } from './core/http/shared-host.ts';
import { once } from './core/once.ts';
import type { Runtime } from './core/runtime.ts';
import { makeRoom } from './core/sandbox/make-room.ts';
import { reweighRow } from './core/sandbox/rows.ts';
import { recordStep } from './core/sandbox/trace.ts';
import { Refusal } from './formats/refusal.ts';
import { loginRoutes } from './sign-in/routes.ts';

// The server starts with only what an OIDC sign-in needs, and loads the other routes when a request first needs them.
// That pays in the benchmark's start with no keys.
const signInRouter = createRouter([...loginRoutes, ...oidcRoutes]);
const healthRouter = createRouter([healthRoute]);
const loadRoutes = once(() => import('./routes.ts'));
const loadOutgoing = once(() => import('./api/outgoing/hand-over.ts'));

const UTF8 = new TextDecoder();
/** Browsers ask for these files by themselves, so a 404 for one is left out of the trace. */
const BROWSER_NOISE = /\/(favicon\.\w+|apple-touch-icon[\w-]*\.png|robots\.txt)$|\.map$|\/appspecific\//;

/** Answers any request. A URL that belongs to no party of the mock gets a 404. */
export async function dispatch(runtime: Runtime, request: Request, caller?: Caller): Promise<Response> {
  const url = requestedUrl(runtime, request);
  const location = locate(runtime, url) ?? {
    kind: 'stray',
    root: runtime.publicUrl ?? url.origin,
    path: url.pathname,
  };
  if (caller) location.root = caller.root;
  const { context, failure } = await openContext(runtime, request, url, location, caller);
  const response = await route(context, location, failure);
  context.step.status = response.status;
  if (location.kind !== 'control') record(context, caller);
  else cancelOrphanedTimers(runtime);
  if (hasOutgoing(context)) await (await loadOutgoing()).handOver(context);
  for (const [rows, key] of context.allowance?.held ?? []) reweighRow(context.sandbox, rows, key);
  makeRoom(runtime.sandboxes, runtime.now());
  return response;
}

async function route(context: Context, location: Location, failure?: Refusal): Promise<Response> {
  const { path } = location;
  switch (location.kind) {
    case 'tenant': {
      const signIn = signInRouter.match(path);
      const matches = signIn.length > 0 ? signIn : (await loadRoutes()).tenantRouter.match(path);
      return answer(Object.assign(context, { tenant: location.tenant }), matches, failure);
    }
    case 'shared':
      context.sharedOrigin = baseOf(location);
      return answerAtSharedHost(context, (await loadRoutes()).sharedServices[location.service], failure);
    case 'control': {
      const health = healthRouter.match(path);
      const matches = health.length > 0 ? health : (await loadRoutes()).controlRouter.match(path);
      return answer(context, matches, failure);
    }
    case 'demo-app': {
      const app = (await loadRoutes()).demoAppsByKey.get(location.name);
      return answer(context, app?.router.match(path) ?? [], failure);
    }
    case 'stray':
      return answer(context, [], failure);
  }
}

async function partyAt(location: Location): Promise<Pick<Context, 'party' | 'base' | 'brand'>> {
  if (location.kind === 'tenant') {
    const { tenant } = location;
    return { party: `idp/${tenant.key}`, base: baseOf(location), brand: tenantBrand(tenant) };
  }
  const app = location.kind === 'demo-app' && (await loadRoutes()).demoAppsByKey.get(location.name);
  if (app) {
    const brand = { name: app.name, kind: 'Demo app', colour: 0 };
    return { party: `sp/${location.name}`, base: baseOf(location), brand };
  }
  return { party: 'mock', base: location.root, brand: { name: 'Launchpath', kind: 'Mock', colour: 0 } };
}

async function openContext(
  runtime: Runtime,
  request: Request,
  url: URL,
  location: Location,
  caller?: Caller,
): Promise<{ context: Context; failure?: Refusal }> {
  const { party, base, brand } = await partyAt(location);
  const read = await readBody(request);
  const bytes = read instanceof Refusal ? new Uint8Array() : read;
  const body = UTF8.decode(bytes);
  const form = new URLSearchParams(isForm(request) ? body : '');
  const { sandbox, failure } = caller
    ? { sandbox: caller.sandbox }
    : chooseSandbox(runtime, { request, url, body, form });
  const now = runtime.now() + sandbox.clockOffsetMs;
  const context: Context = {
    runtime,
    request,
    url,
    path: location.path,
    bytes,
    body,
    form,
    sandbox,
    allowance: { sandboxes: runtime.sandboxes, reserved: 0, held: [] },
    now,
    party,
    base,
    brand,
    root: location.root,
    segments: {},
    headers: [],
    step: {
      id: ++sandbox.trace.count,
      at: now,
      channel: caller ? 'back' : 'front',
      from: caller?.party ?? 'browser',
      to: party,
      during: caller?.step.id,
      method: request.method,
      url: url.href,
      received: body,
      status: 0,
      notes: [],
    },
    fetch: (target, init) => fetchAs(context, target, init),
    fetchAs,
  };
  return { context, failure: read instanceof Refusal ? read : failure };
}

function fetchAs(caller: Context, target: string, init?: RequestInit): Promise<Response> {
  return callBackChannel(caller, target, init, (inner) => dispatch(caller.runtime, inner, caller));
}

function record({ step, request, sandbox, path }: Context, caller?: Caller): void {
  if (request.method === 'OPTIONS' || (step.status === 404 && BROWSER_NOISE.test(path))) return;
  if (step.channel === 'back') step.authorization = request.headers.get('authorization') ?? undefined;
  caller?.guard?.amend(step);
  recordStep(sandbox.trace, step);
}
