// Passes a request or a tunnel on: to the mock, to another host, or to the user's own proxy.
import { once } from 'node:events';
import http, { type ClientRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import { connect, isIP } from 'node:net';
import type { Duplex } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { parseCookie } from 'cookie';
import { SANDBOX_COOKIE, SANDBOX_HEADER } from '../../core/sandbox/sandbox-names.ts';
import { DEFAULT_SANDBOX } from '../../core/sandbox/sandbox.ts';
import { type Address, addressOf, authorityOf } from './mock-names.ts';
import { userProxyFor } from './user-proxy.ts';

// RFC 9110 §7.6.1. Node applies Transfer-Encoding again for the next hop.
const HOP_BY_HOP = /^(connection|keep-alive|proxy-connection|proxy-authorization|te|upgrade)$/i;

/** A client's request. `path` has the path and the query exactly as they were sent. */
export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  scheme: 'http' | 'https';
  address: Address;
  path: string;
  sandbox: string;
}

export function forwardToMock(exchange: Exchange, mock: URL, host: string): Promise<void> {
  const { request, scheme, path, sandbox } = exchange;
  const named =
    request.headers[SANDBOX_HEADER.toLowerCase()] ||
    parseCookie(request.headers.cookie ?? '')[SANDBOX_COOKIE];
  return relay(exchange, mock, path, {
    host,
    'x-forwarded-proto': scheme,
    // The default sandbox is left unnamed, so that a token can still lead to the sandbox that issued it.
    ...(!named && sandbox !== DEFAULT_SANDBOX && { [SANDBOX_HEADER]: sandbox }),
  });
}

export function forwardOutside(exchange: Exchange, env: NodeJS.ProcessEnv): Promise<void> {
  const { scheme, address, path } = exchange;
  const target = new URL(`${scheme}://${authorityOf(address)}`);
  const proxy = userProxyFor(scheme, address, env);
  // RFC 9112 §3.2.2: the target replaces the Host header.
  const headers = { ...proxy?.headers, host: target.host };
  return proxy
    ? relay(exchange, proxy.url, target.origin + path, headers)
    : relay(exchange, target, path, headers);
}

export async function tunnelOutside(address: Address, env: NodeJS.ProcessEnv): Promise<Duplex> {
  const proxy = userProxyFor(address.port === 80 ? 'http' : 'https', address, env);
  if (!proxy) {
    const socket = connect({ host: address.name, port: address.port, allowHalfOpen: true, noDelay: true });
    await once(socket, 'connect');
    return socket;
  }
  const host = authorityOf(address);
  return new Promise((resolve, reject) => {
    send(proxy.url, 'CONNECT', host, Object.entries({ ...proxy.headers, host }).flat())
      .on('error', reject)
      .on('connect', ({ statusCode }, socket, head) => {
        socket.unshift(head);
        if (statusCode === 200) return resolve(socket);
        socket.destroy();
        reject(new Error(`Your proxy at ${proxy.url.host} answered ${statusCode}.`));
      })
      .end();
  });
}

async function relay(
  { request, response }: Exchange,
  server: URL,
  path: string,
  replaced: Record<string, string>,
): Promise<void> {
  const headers = [...Object.entries(replaced).flat(), ...endToEnd(request, Object.keys(replaced))];
  const outgoing = request.pipe(send(server, request.method, path, headers));
  response.once('close', () => outgoing.destroy());
  const reply = await new Promise<IncomingMessage>((resolve, reject) =>
    outgoing.on('response', resolve).on('error', reject),
  );
  response.writeHead(reply.statusCode ?? 502, reply.statusMessage, endToEnd(reply, ['transfer-encoding']));
  await pipeline(reply, response);
}

function send(server: URL, method: string | undefined, path: string, headers: string[]): ClientRequest {
  const { name, port } = addressOf(server);
  // Without `servername`, Node would check the certificate against the Host header.
  const options = {
    host: name,
    port,
    servername: isIP(name) ? '' : name,
    method,
    path,
    headers,
    agent: false,
  };
  return (server.protocol === 'https:' ? https : http).request(options);
}

/** A message's headers for the next hop, as names and values in turn, in the sender's own spelling. */
function endToEnd({ rawHeaders }: IncomingMessage, except: string[]): string[] {
  const dropped = except.map((name) => name.toLowerCase());
  return rawHeaders.filter((_, index) => {
    const name = rawHeaders[index - (index % 2)] ?? '';
    return !HOP_BY_HOP.test(name) && !dropped.includes(name.toLowerCase());
  });
}
