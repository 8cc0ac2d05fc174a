import type { Context } from './context.ts';

export function reply(
  context: Context,
  status: number,
  body: string | null,
  headers: Record<string, string> = {},
): Response {
  const own = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff', ...headers };
  const all = [...Object.entries(own), ...context.headers];
  // A plain object pays, by about 3% of the mock's time in a round. Only a list can repeat a name such as Set-Cookie.
  const plain = Object.fromEntries(all);
  return new Response(body, { status, headers: Object.keys(plain).length === all.length ? plain : all });
}

export function json(context: Context, value: unknown, status = 200): Response {
  context.step.sent = JSON.stringify(value);
  return reply(context, status, context.step.sent, { 'content-type': 'application/json; charset=utf-8' });
}

export function redirect(context: Context, url: string): Response {
  // A header can hold only ASCII, but a URL from a config or a user may hold any character.
  const location = url.replace(/[^\x21-\x7e]+/gu, (text) =>
    encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\uFFFD')),
  );
  context.step.location = location;
  return reply(context, 302, null, { location });
}
