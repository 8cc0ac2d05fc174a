import type { IncomingMessage } from 'node:http';

/**
 * Like `fetch`, but keeps a bare "?" at the end of the URL, which OneLogin's SCIM client sends and Node 20's `fetch`
 * drops. Such a call is made with `node:http`, and follows no redirect.
 */
export async function exactFetch(request: Request): Promise<Response> {
  const { method, signal, redirect } = request;
  const url = new URL(request.url);
  if (url.search || !request.url.endsWith('?') || redirect !== 'manual') return fetch(request);
  const [{ default: client }, body] = await Promise.all([
    url.protocol === 'https:' ? import('node:https') : import('node:http'),
    request.text(),
  ]);
  const options = { method, signal, path: `${url.pathname}?`, headers: Object.fromEntries(request.headers) };
  const answer = await new Promise<IncomingMessage>((resolve, reject) =>
    client.request(url, options, resolve).on('error', reject).end(body),
  );
  const status = answer.statusCode ?? 0;
  const headers = Object.entries(answer.headers).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  if (status < 200 || status > 599) {
    answer.destroy();
    throw new Error(`it answered with the status ${status}`);
  }
  if (![204, 205, 304].includes(status)) return new Response(streamOf(answer), { status, headers });
  answer.resume();
  return new Response(null, { status, headers });
}

function streamOf(answer: IncomingMessage): ReadableStream<Uint8Array> {
  const chunks: AsyncIterator<Uint8Array> = answer[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const chunk = await chunks.next();
      if (chunk.done) controller.close();
      else controller.enqueue(chunk.value);
    },
    cancel: () => void answer.destroy(),
  });
}
