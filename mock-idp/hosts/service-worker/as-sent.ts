// A browser adds some headers only after the service worker has seen a request.

/** The request as a server would have received it. */
export async function asSent(request: Request, cookie: string): Promise<Request> {
  const { url, method, mode, referrer, credentials, signal } = request;
  const reads = method === 'GET' || method === 'HEAD';
  const headers = new Headers(request.headers);
  headers.set('user-agent', navigator.userAgent);
  headers.set('sec-fetch-mode', mode);
  headers.set('sec-fetch-site', siteOf(request));
  if (referrer) headers.set('referer', referrer);
  if (!reads) headers.set('origin', originOf(request) ?? 'null');
  if (cookie && credentials !== 'omit') headers.set('cookie', cookie);
  return new Request(url, { method, headers, signal, body: reads ? null : await request.arrayBuffer() });
}

/** Only the site's own pages send their scripts' calls here, but any site can navigate or post a form to it. */
function originOf({ mode, referrer, url }: Request): string | undefined {
  if (mode !== 'navigate') return new URL(url).origin;
  return referrer ? new URL(referrer).origin : undefined;
}

function siteOf(request: Request): string {
  const origin = originOf(request);
  if (origin === new URL(request.url).origin) return 'same-origin';
  return origin === undefined && request.method === 'GET' ? 'none' : 'cross-site';
}
