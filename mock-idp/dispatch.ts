// Carries a request to the party that owns its URL.
import { answer } from './core/http/answer.ts';
import { type Caller, callBackChannel } from './core/http/back-channel.ts';
import { isForm, readBody } from './core/http/body.ts';
import type { Context } from './core/http/context.ts';
import { locate, type Location } from './core/http/locate.ts';
import { chooseSandbox } from './core/http/sandbox-choice.ts';
import type { Runtime } from './core/runtime.ts';
import { recordStep } from './core/sandbox/trace.ts';
import { Refusal } from './formats/refusal.ts';
import { matchControlRoutes, matchDemoAppRoutes, matchTenantRoutes, partyAt } from './routing.ts';

const UTF8 = new TextDecoder();
/** What browsers ask for of their own accord. */
const BROWSER_NOISE = /\/(favicon\.\w+|apple-touch-icon[\w-]*\.png|robots\.txt)$|\.map$|\/appspecific\//;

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

async function route(context: Context, location: Location, failure?: Refusal): Promise<Response> {
  switch (location.kind) {
    case 'tenant':
      return answer(
        Object.assign(context, { tenant: location.tenant }),
        await matchTenantRoutes(location.path),
        failure,
      );
    case 'demo-app':
      return answer(context, await matchDemoAppRoutes(location.name, location.path), failure);
    case 'control':
      return answer(context, await matchControlRoutes(location.path), failure);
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
