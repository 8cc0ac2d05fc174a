// Sends one request. A request for any of the mock's names goes to the mock, and never to DNS.
import http, { type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { messageOf } from '../../formats/refusal.ts';
import { codeOf, isUntrustedCertificate } from '../error-code.ts';
import { addressOf } from '../proxy/mock-names.ts';
import type { AuditedMock } from './audited-mock.ts';

const MAX_BODY_BYTES = 5_000_000;

export interface Outgoing {
  url: URL;
  method: string;
  headers: Record<string, string>;
  body?: string;
}

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export async function sendRequest(
  mock: AuditedMock,
  { url, method, headers, body }: Outgoing,
  signal?: AbortSignal,
): Promise<Answer> {
  const server = mock.owns(url) ? new URL(mock.url) : url;
  const { name, port } = addressOf(server);
  const options = {
    // Browsers take every name under localhost for this machine, and some resolvers do not.
    host: name.endsWith('.localhost') ? 'localhost' : name,
    port,
    servername: isIP(name) ? '' : name,
    method,
    path: url.pathname + url.search,
    headers: {
      ...headers,
      host: url.host,
      ...(server.protocol !== url.protocol && { 'x-forwarded-proto': url.protocol.slice(0, -1) }),
    },
    // A reused connection that the app has just closed would look like a crash.
    agent: false,
    maxHeaderSize: 256 * 1024,
    signal,
  };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    (server.protocol === 'https:' ? https : http).request(options, resolve).on('error', reject).end(body);
  });
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    chunks.push(chunk);
    if ((size += chunk.length) > MAX_BODY_BYTES) break;
  }
  return { status: response.statusCode ?? 0, headers: response.headers, body: Buffer.concat(chunks) };
}

/** Why a request failed, as the end of a sentence. */
export function describeFailure(error: unknown): string {
  const code = codeOf(error);
  if (code === 'ECONNREFUSED') return 'nothing listens there';
  if (code === 'ECONNRESET' || code === 'EPIPE') return 'it closed the connection';
  if (isUntrustedCertificate(error))
    return 'its certificate is not trusted. Name the file of that certificate in NODE_EXTRA_CA_CERTS';
  return messageOf(error) || code;
}
