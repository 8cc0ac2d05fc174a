import { Refusal } from '../refusal.ts';

export const MAX_BODY_BYTES = 1024 * 1024;

export type Bytes = Uint8Array<ArrayBuffer>;

export async function readBody(request: Request): Promise<Bytes | Refusal> {
  if (request.method === 'GET' || request.method === 'HEAD') return new Uint8Array();
  try {
    const declared = request.headers.get('content-length');
    checkSize(Number(declared));
    const stream = declared === null && request.body;
    return stream ? await readUndeclared(stream) : new Uint8Array(await request.arrayBuffer());
  } catch (error) {
    if (error instanceof Refusal) return error;
    return new Refusal({ title: 'Incomplete request', cause: 'The body broke off before its end.' });
  }
}

async function readUndeclared(stream: ReadableStream<Bytes>): Promise<Bytes> {
  const reader = stream.getReader();
  const chunks: Bytes[] = [];
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    checkSize((size += chunk.value.length));
    chunks.push(chunk.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function checkSize(bytes: number): void {
  if (bytes <= MAX_BODY_BYTES) return;
  throw new Refusal({
    status: 413,
    title: 'Request too large',
    cause: `The body is over the limit of 1 MB (${MAX_BODY_BYTES} bytes).`,
  });
}

export function isForm(request: Request): boolean {
  return /^application\/x-www-form-urlencoded\b/i.test(request.headers.get('content-type') ?? '');
}
