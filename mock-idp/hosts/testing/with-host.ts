import { request } from 'node:http';
import { text } from 'node:stream/consumers';

/** Gives the status and body of a request that a page on `host` would send. `fetch` cannot set the Host. */
export const withHost = (url: string, host: string, body?: string) =>
  new Promise<[number, string]>((resolve, reject) => {
    const options = body
      ? { method: 'POST', headers: { host, origin: `http://${host}` } }
      : { headers: { host } };
    request(url, options, async (reply) => resolve([reply.statusCode!, await text(reply)]))
      .on('error', reject)
      .end(body);
  });
