import { messageOf, quote, Refusal } from '../../formats/refusal.ts';
import { type Bytes, readUpTo } from './body.ts';

const MAX_REPLY_MB = 20;

/** Reads the whole reply into memory, so that callers never get a body that is endless or breaks off. */
export async function bufferReply(
  response: Response,
  target: string,
  maxMb = MAX_REPLY_MB,
): Promise<Response> {
  const { status, headers, body } = response;
  if (!body) return response;
  const bytes = await readReply(body, target, maxMb);
  if (status >= 200 && status <= 599) return new Response(bytes, { status, headers });
  throw unusableReply(`${quote(target)} answered with status ${status}; only 200 to 599 can be passed on.`);
}

async function readReply(body: ReadableStream<Bytes>, target: string, maxMb: number): Promise<Bytes> {
  const bytes = await readUpTo(body, maxMb * 1024 * 1024).catch((error: unknown) => {
    throw unusableReply(`The answer of ${quote(target)} broke off: ${messageOf(error)}.`);
  });
  if (bytes) return bytes;
  body.cancel().catch(() => undefined);
  throw unusableReply(`The answer of ${quote(target)} is over the limit of ${maxMb} MB.`);
}

export function unusableReply(cause: string): Refusal {
  return new Refusal({
    reason: 'party-unusable-answer',
    status: 424,
    title: "Another party's answer is not usable",
    cause,
    fix: "Check that party's log.",
  });
}
