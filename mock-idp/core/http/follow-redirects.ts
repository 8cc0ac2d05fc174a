// Follows redirects as `fetch` does (Fetch Standard §4.4), but lets the caller send each hop.
const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;

type Send = (url: string, init: RequestInit) => Promise<Response>;

export async function followRedirects(
  send: Send,
  url: string,
  init: RequestInit = {},
  left = MAX_REDIRECTS,
): Promise<Response> {
  const response = await send(url, { ...init, redirect: 'manual' });
  const location = response.headers.get('location');
  if (!REDIRECTS.includes(response.status) || location === null) return response;
  if (left === 0) throw new Error(`it redirected more than ${MAX_REDIRECTS} times`);
  const next = new URL(location, url);
  if (!/^https?:$/.test(next.protocol)) throw new Error(`it redirected to a ${next.protocol} URL`);
  const headers = new Headers(init.headers);
  if (next.origin !== new URL(url).origin)
    for (const name of ['authorization', 'cookie']) headers.delete(name);
  const becomesGet = response.status === 303 || (response.status < 303 && init.method === 'POST');
  if (becomesGet) headers.delete('content-type');
  return followRedirects(
    send,
    next.href,
    { ...init, headers, ...(becomesGet && { method: 'GET', body: null }) },
    left - 1,
  );
}
