import { Refusal } from '../../formats/refusal.ts';
import { isNestedTooDeeply, MAX_JSON_DEPTH } from './json-depth.ts';

export const MAX_BODY_BYTES = 1024 * 1024;
const UTF8 = new TextDecoder();

export type Bytes = Uint8Array<ArrayBuffer>;

export async function readBody(request: Request): Promise<Bytes | Refusal> {
  if (request.method === 'GET' || request.method === 'HEAD') return new Uint8Array();
  try {
    const declared = request.headers.get('content-length');
    if (Number(declared) > MAX_BODY_BYTES) return tooLarge();
    const stream = declared === null && request.body;
    const bytes = stream
      ? await readUpTo(stream, MAX_BODY_BYTES)
      : new Uint8Array(await request.arrayBuffer());
    // Nothing enforces Content-Length on a request that was made in this process, so check the real size.
    if (!bytes || bytes.length > MAX_BODY_BYTES) return tooLarge();
    return isDeepJson(bytes) ? tooDeep() : bytes;
  } catch {
    return new Refusal({
      reason: 'incomplete-body',
      title: 'Incomplete request',
      cause: 'The body broke off before its end.',
    });
  }
}

/** Reads the whole stream. It stops and gives undefined as soon as there are more than `limit` bytes. */
export async function readUpTo(stream: ReadableStream<Bytes>, limit: number): Promise<Bytes | undefined> {
  const reader = stream.getReader();
  const chunks: Bytes[] = [];
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    if ((size += chunk.value.length) > limit) return void reader.releaseLock();
    chunks.push(chunk.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

// Not every route requires a Content-Type, so this looks at the body. One that starts with a letter is a form.
function isDeepJson(bytes: Bytes): boolean {
  if (/\w/.test(String.fromCharCode(bytes[0] ?? 0))) return false;
  const text = UTF8.decode(bytes);
  return /^\s*[[{]/.test(text) && isNestedTooDeeply(text);
}

// These titles name the limits, because an OAuth or API error shows only the title.
function tooLarge(): Refusal {
  return new Refusal({
    reason: 'body-too-large',
    status: 413,
    title: 'The body is over the limit of 1 MB',
    cause: `It has more than ${MAX_BODY_BYTES} bytes.`,
  });
}

function tooDeep(): Refusal {
  return new Refusal({
    reason: 'json-too-deep',
    title: `The JSON is nested over the limit of ${MAX_JSON_DEPTH} levels`,
    cause: 'The body has too many arrays and objects inside one another.',
  });
}

export function isForm(request: Request): boolean {
  return /^application\/x-www-form-urlencoded\b/i.test(request.headers.get('content-type') ?? '');
}
