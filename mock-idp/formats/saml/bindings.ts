import { deflateSync, Inflate } from 'fflate';
import { fromBase64, toBase64 } from '../base64.ts';
import { Refusal } from '../refusal.ts';
import { ENCODING_SLIPS } from './encoding-slips.ts';

export type MessageField = 'SAMLRequest' | 'SAMLResponse';

export interface BoundMessage {
  xml: string;
  relayState?: string;
  /** Set if the message came by HTTP-Redirect without the DEFLATE that the binding asks for. */
  uncompressed?: true;
  /** Set if a "~" in the RelayState is written as it is, and not as "%7E". */
  bareTilde?: boolean;
}

const MAX_MESSAGE_BYTES = 1024 * 1024;
// DEFLATE expands about a thousandfold at most, so one step overshoots the limit by 256 kB at most.
const INFLATE_STEP_BYTES = 256;

/** SAML bindings §3.4.4.1: the message deflated, in base64, in the query. */
export function redirectUrl(endpoint: string, field: MessageField, message: BoundMessage): string {
  const encoded = toBase64(deflateSync(new TextEncoder().encode(message.xml)));
  const url = new URL(endpoint);
  const pairs = [
    url.search.slice(1),
    queryPair(field, encoded),
    message.relayState && queryPair('RelayState', message.relayState, message.bareTilde),
  ];
  url.search = pairs.filter(Boolean).join('&');
  return url.href;
}

/**
 * Some toolkits check a signature by encoding the query's values anew, so the encoding has to match theirs.
 * This is that of PHP's urlencode. Python's quote_plus differs only in leaving "~" as it is.
 */
export function queryPair(name: string, value: string, bareTilde = false): string {
  const pair = new URLSearchParams({ [name]: value }).toString().replaceAll('*', '%2A');
  return bareTilde ? pair.replaceAll('%7E', '~') : pair;
}

/** Tells whether the sender of a query encodes as Python does, so that the answer can do the same. */
export function hasBareTilde(rawQuery: string, relayState = ''): boolean {
  return (
    relayState.includes('~') && rawQuery.split(/^\?|&/).includes(queryPair('RelayState', relayState, true))
  );
}

/** SAML bindings §3.5.4: the message in base64, in a form. */
export function postFields(field: MessageField, { xml, relayState }: BoundMessage): Record<string, string> {
  return { [field]: toBase64(new TextEncoder().encode(xml)), ...(relayState && { RelayState: relayState }) };
}

export function readRedirect(query: URLSearchParams, field: MessageField): BoundMessage {
  const bytes = readBytes(query, field);
  if (isPlainXml(bytes)) return { ...toMessage(bytes, query, field), uncompressed: true };
  return toMessage(inflate(bytes, query, field), query, field);
}

export function readPost(form: URLSearchParams, field: MessageField): BoundMessage {
  const bytes = readBytes(form, field);
  // The HTTP-POST binding does not use DEFLATE, but some libraries, such as node-saml, deflate their requests
  // by default.
  const deflated = field === 'SAMLRequest' && !startsLikeXml(bytes);
  return toMessage(deflated ? inflate(bytes, form, field) : bytes, form, field);
}

function startsLikeXml(bytes: Uint8Array): boolean {
  return /^\s*<[?!\w]/.test(new TextDecoder().decode(bytes.subarray(0, 256)));
}

// DEFLATE data may start like XML by chance, but it is then not UTF-8 throughout.
function isPlainXml(bytes: Uint8Array): boolean {
  return startsLikeXml(bytes) && !new TextDecoder().decode(bytes).includes('\uFFFD');
}

function toMessage(bytes: Uint8Array, parameters: URLSearchParams, field: MessageField): BoundMessage {
  const relayState = parameters.get('RelayState') || undefined;
  try {
    return { xml: new TextDecoder('utf-8', { fatal: true }).decode(bytes), relayState };
  } catch {
    throw (
      misencoded(parameters, field) ??
      undecodable('saml-not-utf8', field, 'Once decoded, it is not UTF-8 text.')
    );
  }
}

function readBytes(parameters: URLSearchParams, field: MessageField): Uint8Array {
  const [encoded, ...others] = parameters.getAll(field);
  if (!encoded) throw undecodable('saml-no-message', field, `The request has no ${field} parameter.`);
  if (others.length > 0)
    throw undecodable('saml-several-messages', field, `The request has several ${field} parameters.`);
  if (encoded.length > 2 * MAX_MESSAGE_BYTES) throw tooLarge(field);
  const bytes = decodeBase64(encoded, parameters, field);
  if (bytes.length > MAX_MESSAGE_BYTES) throw tooLarge(field);
  return bytes;
}

function decodeBase64(encoded: string, parameters: URLSearchParams, field: MessageField): Uint8Array {
  try {
    return fromBase64(encoded);
  } catch {
    throw (
      misencoded(parameters, field) ??
      undecodable(
        'saml-not-base64',
        field,
        `It is not base64: it starts with ${JSON.stringify(encoded.slice(0, 40))}.`,
      )
    );
  }
}

function inflate(deflated: Uint8Array, parameters: URLSearchParams, field: MessageField): Uint8Array {
  const inflated = new Uint8Array(MAX_MESSAGE_BYTES);
  let size = 0;
  const stream = new Inflate((chunk) => {
    if (size + chunk.length > MAX_MESSAGE_BYTES) throw tooLarge(field);
    inflated.set(chunk, size);
    size += chunk.length;
  });
  try {
    for (let start = 0; start < deflated.length; start += INFLATE_STEP_BYTES) {
      const end = start + INFLATE_STEP_BYTES;
      stream.push(deflated.subarray(start, end), end >= deflated.length);
    }
  } catch (error) {
    throw error instanceof Refusal
      ? error
      : (misencoded(parameters, field) ??
          undecodable('saml-not-deflated', field, 'Its bytes are not raw DEFLATE data (RFC 1951).'));
  }
  return inflated.subarray(0, size);
}

/** Names the slip behind a value that could not be decoded, if it is a common one. */
function misencoded(parameters: URLSearchParams, field: MessageField): Refusal | undefined {
  const slip = ENCODING_SLIPS.find(({ pattern }) => pattern.test(parameters.get(field) ?? ''));
  if (!slip) return undefined;
  const { reason, cause, fix } = slip;
  return new Refusal({ reason, title: `The ${field} cannot be decoded`, cause, fix });
}

function undecodable(reason: string, field: MessageField, cause: string): Refusal {
  return new Refusal({
    reason,
    title: `The ${field} cannot be decoded`,
    cause,
    fix: 'By HTTP-Redirect, deflate the XML, then base64-encode and URL-encode it. By HTTP-POST, base64-encode the XML itself.',
  });
}

function tooLarge(field: MessageField): Refusal {
  return new Refusal({
    reason: 'saml-too-large',
    status: 413,
    title: `The ${field} is too large`,
    cause: 'Once decoded, it is larger than 1 MB.',
    fix: 'Send a message of at most 1 MB.',
  });
}
