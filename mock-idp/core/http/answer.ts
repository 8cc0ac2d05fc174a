// Runs the route that fits a request, and is the one place where a refusal becomes a response.
import { messageOf, Refusal } from '../../formats/refusal.ts';
import { refusalPage } from '../pages/refusal-page.ts';
import type { Context, Method, Route } from './context.ts';
import { allowOrigin, preflight } from './cors.ts';
import { isCrossSitePost, postAgain } from './cross-site.ts';
import { notFound } from './not-found.ts';
import { checkParameterSizes } from './parameter-size.ts';
import { refusalJson, refusalPageOrJson, reportRefusal, wantsPage } from './refusals.ts';
import { type Match, matchFor } from './router.ts';

/** `failure` is a refusal from reading the request. It is answered in the format of the route that fits. */
export async function answer<C extends Context>(
  context: C,
  matches: Match<C>[],
  failure?: Refusal,
): Promise<Response> {
  const method = context.request.method === 'HEAD' ? 'GET' : context.request.method;
  const match = matchFor(matches, method);
  const { route, segments } = match ?? matches[0] ?? {};
  const allowed = (): Method[] => matches.flatMap((each) => each.route.methods);
  if (route)
    context.step.route = {
      label: route.label,
      purpose: route.purpose,
      app: Number(segments?.appId) || undefined,
    };
  if (route ? route.backChannel : isFromProgram(context)) context.step.channel = 'back';
  if (route?.cors) allowOrigin(context);
  if (route?.cors && method === 'OPTIONS') return preflight(context, allowed());
  try {
    if (route?.preflight && method === 'OPTIONS') return route.preflight(context);
    if (failure && !(route?.anySandbox && failure.status === 404)) throw failure;
    if (!match) throw route ? wrongMethod(context, allowed()) : notFound(context);
    // A route for any path keeps no parameter. It is a proxy, whose upstream sets its own limits, or a 404.
    if (!match.route.path.endsWith('*')) checkParameterSizes(context);
    const { backChannel, ownCrossSitePost } = match.route;
    if (!backChannel && !ownCrossSitePost && isCrossSitePost(context)) return postAgain(context);
    context.segments = match.segments;
    return await match.route.resolve(context);
  } catch (error) {
    return refuse(context, route, error instanceof Refusal ? error : unexpected(context, error));
  }
}

/** With no route to tell the channel, the headers do: a browser says when it wants a page, an image or a script. */
function isFromProgram(context: Context): boolean {
  return !wantsPage(context) && (context.request.headers.get('sec-fetch-dest') ?? 'empty') === 'empty';
}

function refuse<C extends Context>(context: C, route: Route<C> | undefined, refusal: Refusal): Response {
  reportRefusal(context, refusal);
  if (!route) return refusalPageOrJson(context, refusal);
  return (route.refuse ?? (route.backChannel ? refusalJson : refusalPage))(context, refusal);
}

function wrongMethod({ request, headers }: Context, allowed: string[]): Refusal {
  headers.push(['allow', allowed.join(', ')]);
  const cause = `This URL takes ${allowed.join(' or ')}, and got ${request.method}.`;
  return new Refusal({ reason: 'method-not-allowed', status: 405, title: 'Method not allowed', cause });
}

function unexpected({ runtime }: Context, error: unknown): Refusal {
  if (error instanceof Error && error.stack) runtime.log(error.stack);
  return new Refusal({
    reason: 'mock-failed',
    status: 500,
    code: 'server_error',
    title: 'The mock failed',
    cause: messageOf(error),
  });
}
