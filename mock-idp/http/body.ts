import { Refusal } from '../refusal.ts';

export const MAX_BODY_BYTES = 1024 * 1024;

export async function readBody(request: Request): Promise<string> {
  if (request.method === 'GET' || request.method === 'HEAD') return '';
  const declared = request.headers.get('content-length');
  checkSize(Number(declared));
  try {
    return await (declared === null ? readUndeclared(request) : request.text());
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal({ title: 'Incomplete request', cause: 'The body broke off before its end.' });
  }
}

async function readUndeclared(request: Request): Promise<string> {
  const reader = request.body?.getReader();
  if (!reader) return request.text();
  const decoder = new TextDecoder();
  let text = '';
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    checkSize((size += chunk.value.length));
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text + decoder.decode();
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
