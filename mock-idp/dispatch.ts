// Carries a request to the party that owns its URL.
import { controlRoutes } from './control/routes.ts';
import { chooseSandbox } from './control/sandbox-choice.ts';
import { demoApps } from './demo-apps/demo-apps.ts';
import { recordStep } from './directory/trace.ts';
import { answer } from './http/answer.ts';
import { type Caller, callBackChannel } from './http/back-channel.ts';
import { isForm, readBody } from './http/body.ts';
import type { Context } from './http/context.ts';
import { locate, type Location } from './http/locate.ts';
import { createRouter } from './http/router.ts';
import { tenantBase } from './http/urls.ts';
import { Refusal } from './refusal.ts';
import type { Runtime } from './runtime.ts';
import { tenantRoutes } from './tenant-routes.ts';

const UTF8 = new TextDecoder();
/** What browsers ask for of their own accord. */
const BROWSER_NOISE = /\/(favicon\.\w+|apple-touch-icon[\w-]*\.png|robots\.txt)$|\.map$|\/appspecific\//;
const tenantRouter = createRouter(tenantRoutes);
const controlRouter = createRouter(controlRoutes);
const demoAppRouters = new Map(demoApps.map((app) => [app.key, createRouter(app.routes)]));

/** Answers any request. One that is for no party of the mock gets a 404. */
export async function dispatch(runtime: Runtime, request: Request, caller?: Caller): Promise<Response> {
  const url = new URL(request.url);
  const location = locate(runtime, url) ?? {
    kind: 'stray',
    root: runtime.publicUrl ?? url.origin,
    path: url.pathname,
  };
  if (caller) location.root = caller.root;
  const { context, failure } = await openContext(runtime, request, url, location, caller);
  const response = await route(context, location, failure);
  context.step.status = response.status;
  if (location.kind !== 'control') record(context);
  return response;
}

function route(context: Context, location: Location, failure?: Refusal): Promise<Response> {
  switch (location.kind) {
    case 'tenant':
      return answer(
        Object.assign(context, { tenant: location.tenant }),
        tenantRouter(location.path),
        failure,
      );
    case 'demo-app':
      return answer(context, demoAppRouters.get(location.name)?.(location.path) ?? [], failure);
    case 'control':
      return answer(context, controlRouter(location.path), failure);
    case 'stray':
      return answer(context, [], failure);
  }
}

async function openContext(
  runtime: Runtime,
  request: Request,
  url: URL,
  location: Location,
  caller?: Caller,
): Promise<{ context: Context; failure?: Refusal }> {
  const read = await readBody(request);
  const bytes = read instanceof Refusal ? new Uint8Array() : read;
  const body = UTF8.decode(bytes);
  const form = new URLSearchParams(isForm(request) ? body : '');
  const { sandbox, failure } = caller
    ? { sandbox: caller.sandbox }
    : chooseSandbox(runtime, { request, url, body, form });
  const now = runtime.now() + sandbox.clockOffsetMs;
  const { party, base, brand } = partyAt(location);
  const context: Context = {
    runtime,
    request,
    url,
    path: location.path,
    bytes,
    body,
    form,
    sandbox,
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
    fetch: (target, init) =>
      callBackChannel(context, target, init, (inner) => dispatch(runtime, inner, context)),
  };
  return { context, failure: read instanceof Refusal ? read : failure };
}

function record({ step, request, sandbox, path }: Context): void {
  if (request.method === 'OPTIONS' || (step.status === 404 && BROWSER_NOISE.test(path))) return;
  if (step.channel === 'back') step.authorization = request.headers.get('authorization') ?? undefined;
  recordStep(sandbox.trace, step);
}

function partyAt(location: Location): Pick<Context, 'party' | 'base' | 'brand'> {
  if (location.kind === 'tenant') {
    const { key, name, position } = location.tenant;
    const brand = { name, kind: 'Identity provider', colour: position + 1 };
    return { party: `idp/${key}`, base: tenantBase(location, location.tenant), brand };
  }
  const app = location.kind === 'demo-app' ? demoApps.find(({ key }) => key === location.name) : undefined;
  if (app) {
    const party = `sp/${app.key}`;
    return {
      party,
      base: `${location.root}/${party}`,
      brand: { name: app.name, kind: 'Demo app', colour: 0 },
    };
  }
  return { party: 'mock', base: location.root, brand: { name: 'Launchpath', kind: 'Mock', colour: 0 } };
}
