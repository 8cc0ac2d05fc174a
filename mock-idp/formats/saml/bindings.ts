import { deflateSync, Inflate } from 'fflate';
import { fromBase64, toBase64 } from '../base64.ts';
import { Refusal } from '../refusal.ts';

export type MessageField = 'SAMLRequest' | 'SAMLResponse';

export interface BoundMessage {
  xml: string;
  relayState?: string;
}

const MAX_MESSAGE_BYTES = 1024 * 1024;
// DEFLATE expands about a thousandfold at most, so one step overshoots the limit by 256 kB at most.
const INFLATE_STEP_BYTES = 256;

/** SAML bindings §3.4.4.1: the message deflated, in base64, in the query. */
export function redirectUrl(endpoint: string, field: MessageField, message: BoundMessage): string {
  const url = new URL(endpoint);
  url.searchParams.set(field, toBase64(deflateSync(new TextEncoder().encode(message.xml))));
  if (message.relayState) url.searchParams.set('RelayState', message.relayState);
  return url.href;
}

/** SAML bindings §3.5.4: the message in base64, in a form. */
export function postFields(field: MessageField, { xml, relayState }: BoundMessage): Record<string, string> {
  return { [field]: toBase64(new TextEncoder().encode(xml)), ...(relayState && { RelayState: relayState }) };
}

export function readRedirect(query: URLSearchParams, field: MessageField): BoundMessage {
  return toMessage(inflate(readBytes(query, field), field), query, field);
}

export function readPost(form: URLSearchParams, field: MessageField): BoundMessage {
  const bytes = readBytes(form, field);
  // The HTTP-POST binding does not use DEFLATE, but some libraries, such as node-saml, deflate their requests
  // by default.
  const deflated = field === 'SAMLRequest' && !startsLikeXml(bytes);
  return toMessage(deflated ? inflate(bytes, field) : bytes, form, field);
}

function startsLikeXml(bytes: Uint8Array): boolean {
  return /^\s*<[?!\w]/.test(new TextDecoder().decode(bytes.subarray(0, 256)));
}

function toMessage(bytes: Uint8Array, parameters: URLSearchParams, field: MessageField): BoundMessage {
  const relayState = parameters.get('RelayState') || undefined;
  try {
    return { xml: new TextDecoder('utf-8', { fatal: true }).decode(bytes), relayState };
  } catch {
    throw undecodable('saml-not-utf8', field, 'Once decoded, it is not UTF-8 text.');
  }
}

function readBytes(parameters: URLSearchParams, field: MessageField): Uint8Array {
  const [encoded, ...others] = parameters.getAll(field);
  if (!encoded) throw undecodable('saml-no-message', field, `The request has no ${field} parameter.`);
  if (others.length > 0)
    throw undecodable('saml-several-messages', field, `The request has several ${field} parameters.`);
  if (encoded.length > 2 * MAX_MESSAGE_BYTES) throw tooLarge(field);
  const bytes = decodeBase64(encoded, field);
  if (bytes.length > MAX_MESSAGE_BYTES) throw tooLarge(field);
  return bytes;
}

function decodeBase64(encoded: string, field: MessageField): Uint8Array {
  try {
    return fromBase64(encoded);
  } catch {
    throw undecodable(
      'saml-not-base64',
      field,
      `It is not base64: it starts with ${JSON.stringify(encoded.slice(0, 40))}.`,
    );
  }
}

function inflate(deflated: Uint8Array, field: MessageField): Uint8Array {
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
      : undecodable('saml-not-deflated', field, 'Its bytes are not raw DEFLATE data (RFC 1951).');
  }
  return inflated.subarray(0, size);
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
