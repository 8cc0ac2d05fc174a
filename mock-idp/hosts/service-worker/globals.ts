// Adds the globals that the mock needs and a service worker lacks. Import this file before any other.

/**
 * A browser drops Cookie, Origin, Set-Cookie and their like from a new request or response, but not from
 * `Headers` that stand alone. The mock sees these; the network and the page never do.
 */
function keepHeaders(message: Request | Response, given: HeadersInit | undefined): void {
  const headers = new Headers(given);
  for (const [name, value] of message.headers) if (!headers.has(name)) headers.set(name, value);
  Object.defineProperty(message, 'headers', { value: headers });
}

class RequestWithAllHeaders extends Request {
  constructor(input: RequestInfo | URL, init?: RequestInit) {
    super(input, init);
    keepHeaders(this, init?.headers);
  }
}

class ResponseWithAllHeaders extends Response {
  constructor(body?: BodyInit | null, init?: ResponseInit) {
    super(body, init);
    keepHeaders(this, init?.headers);
  }
}

Object.assign(globalThis, {
  Request: RequestWithAllHeaders,
  Response: ResponseWithAllHeaders,
  // MSW throws on import if there is no `localStorage`. This stand-in has no methods, so MSW stores nothing.
  localStorage: {},
});

export {};
