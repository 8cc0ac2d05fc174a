// An HTTP proxy that answers the mock's names from the mock, and passes every other host on.
import { timingSafeEqual } from 'node:crypto';
import {
  createServer,
  type IncomingMessage,
  type Server,
  type ServerResponse,
  STATUS_CODES,
} from 'node:http';
import { type Duplex, pipeline } from 'node:stream';
import { TLSSocket } from 'node:tls';
import { DEFAULT_SANDBOX } from '../../core/sandbox/sandbox.ts';
import { messageOf, quote } from '../../formats/refusal.ts';
import { isLoopback } from '../node/exposure.ts';
import type { TlsEnd } from './end-tls.ts';
import { type Exchange, forwardOutside, forwardToMock, tunnelOutside } from './forward.ts';
import { type Address, addressOf, authorityOf, type MockNames } from './mock-names.ts';
import { MOCK_ONLY_HEADER, NOT_THE_MOCKS } from './mock-only.ts';

export interface ProxyParts {
  mock: URL;
  secret: string;
  names: MockNames;
  tls: TlsEnd;
  env: NodeJS.ProcessEnv;
  log: (line: string) => void;
  /** The tunnels that are open to other machines, each with the host's name. */
  outside: Map<Duplex, string>;
}

/** The proxy's own answer to a request that it does not pass on. */
class ProxyRefusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

type Tunnel = Pick<Exchange, 'address' | 'sandbox'>;

const ESTABLISHED = 'HTTP/1.1 200 Connection Established\r\n\r\n';

export function createProxyServer(parts: ProxyParts): Server {
  const { mock, secret, names, tls, env, log, outside } = parts;
  const tunnels = new WeakMap<Duplex, Tunnel>();
  // Limits are left to the server that a request is for.
  const server = createServer({ requestTimeout: 0, maxHeaderSize: 256 * 1024 });

  function unknownHost(address: Address): ProxyRefusal {
    const message = `Launchpath has no host ${authorityOf(address)}, and did not send the request on. Its hosts are ${names.current().hosts.join(', ') || 'none'}. Use one of them, or add a tenant to the config.`;
    log(message);
    return new ProxyRefusal(502, message);
  }

  function exchangeOf(request: IncomingMessage, response: ServerResponse): Exchange {
    const tunnel = tunnels.get(request.socket);
    const scheme = request.socket instanceof TLSSocket ? 'https' : 'http';
    if (tunnel) return { ...tunnel, request, response, scheme, path: request.url ?? '/' };
    const sandbox = authenticate(request, secret);
    const [, origin = '', rest = ''] = /^(https?:\/\/[^/?#\\]+)(.*)$/i.exec(request.url ?? '') ?? [];
    if (!URL.canParse(origin)) throw badTarget(request, 'a whole http or https URL');
    return {
      request,
      response,
      sandbox,
      scheme: /^https/i.test(origin) ? 'https' : 'http',
      address: addressOf(new URL(origin)),
      path: rest.startsWith('/') ? rest : `/${rest}`,
    };
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const exchange = exchangeOf(request, response);
    const destination = await names.destinationOf(exchange.address);
    if (destination.kind === 'mock') return forwardToMock(exchange, mock, destination.host);
    if (destination.kind === 'unknown' || tunnels.has(request.socket)) throw unknownHost(exchange.address);
    return forwardOutside(exchange, env);
  }

  async function openTunnel(request: IncomingMessage, client: Duplex): Promise<void> {
    const sandbox = authenticate(request, secret);
    const target = `https://${request.url}`;
    if (!/^[^/?#@\\]+:\d+$/.test(request.url ?? '') || !URL.canParse(target))
      throw badTarget(request, 'a host and a port');
    const address = addressOf(new URL(target));
    const { kind } = await names.destinationOf(address);
    if (kind === 'outside') return passOn(request, client, address);
    // Clients show an error best if it comes inside the tunnel, which takes a certificate for the name.
    if (kind === 'unknown' && !tls.covers(address.name)) throw unknownHost(address);
    client.write(ESTABLISHED);
    const inner = await tls.open(client, address.name);
    tunnels.set(inner, { address, sandbox });
    server.emit('connection', inner);
    inner.resume();
  }

  async function passOn({ headers }: IncomingMessage, client: Duplex, address: Address): Promise<void> {
    if (headers[MOCK_ONLY_HEADER]) throw new ProxyRefusal(NOT_THE_MOCKS, "That host is not the mock's.");
    const remote = await tunnelOutside(address, env);
    if (client.destroyed) return void remote.destroy();
    client.write(ESTABLISHED);
    if (!isLoopback(address.name)) outside.set(client, address.name);
    client.once('close', () => {
      outside.delete(client);
      remote.destroy();
    });
    pipeline(client, remote, client, () => {});
  }

  server.on('request', (request, response) => {
    answer(request, response).catch((error: unknown) => {
      if (response.headersSent) return void response.destroy();
      const { status, headers, body } = replyTo(request, error);
      response.writeHead(status, headers).end(body);
    });
  });
  server.on('connect', (request, client, head) => {
    client.on('error', () => client.destroy()).unshift(head);
    openTunnel(request, client).catch((error: unknown) => {
      const { status, headers, body } = replyTo(request, error);
      const lines = Object.entries({ ...headers, connection: 'close' }).map((pair) => pair.join(': '));
      client.resume().end([`HTTP/1.1 ${status} ${STATUS_CODES[status]}`, ...lines, '', body].join('\r\n'));
    });
  });
  return server;
}

/** Checks the secret, which is the Basic password, and gives the sandbox that the username names. */
function authenticate({ headers }: IncomingMessage, secret: string): string {
  const encoded = /^Basic +(\S+)$/i.exec(headers['proxy-authorization'] ?? '')?.[1] ?? '';
  const [, sandbox, password = ''] = /^([^:]*):(.*)$/.exec(Buffer.from(encoded, 'base64').toString()) ?? [];
  const [given, expected] = [Buffer.from(password), Buffer.from(secret)];
  if (given.length === expected.length && timingSafeEqual(given, expected)) return sandbox || DEFAULT_SANDBOX;
  throw new ProxyRefusal(
    407,
    `Launchpath's proxy needs its secret as the password, and the request has ${password ? 'a wrong' : 'no'} password. Under "launchpath run", it is in HTTPS_PROXY.`,
  );
}

function badTarget({ url }: IncomingMessage, expected: string): ProxyRefusal {
  return new ProxyRefusal(400, `Launchpath's proxy was asked for ${quote(url)}; expected ${expected}.`);
}

function replyTo(
  { url }: IncomingMessage,
  error: unknown,
): { status: number; headers: Record<string, string>; body: string } {
  const { status, message } =
    error instanceof ProxyRefusal
      ? error
      : { status: 502, message: `Launchpath's proxy could not pass on ${quote(url)}. ${messageOf(error)}` };
  const body = `${message}\n`;
  const headers = {
    'content-type': 'text/plain; charset=utf-8',
    'content-length': String(Buffer.byteLength(body)),
    'x-content-type-options': 'nosniff',
    ...(status === 407 && { 'proxy-authenticate': 'Basic realm="Launchpath"' }),
  };
  return { status, headers, body };
}
