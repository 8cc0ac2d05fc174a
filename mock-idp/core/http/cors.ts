import type { Context, Route } from './context.ts';
import { reply } from './replies.ts';

export function allowOrigin({ request, headers }: Context): void {
  const origin = request.headers.get('origin');
  headers.push(['vary', 'Origin']);
  if (!origin) return;
  headers.push(
    ['access-control-allow-origin', origin],
    ['access-control-expose-headers', 'WWW-Authenticate'],
  );
}

/** Lets the caller's script send and receive cookies. Check its origin first. */
export function allowCredentials(context: Context): void {
  allowOrigin(context);
  context.headers.push(['access-control-allow-credentials', 'true']);
}

export function preflight(context: Context, methods: Route['methods'], maxAge = 3600): Response {
  return reply(context, 204, null, {
    'access-control-allow-methods': methods.join(', '),
    'access-control-allow-headers': context.request.headers.get('access-control-request-headers') ?? '',
    'access-control-max-age': String(maxAge),
  });
}
