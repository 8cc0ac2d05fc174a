import { messageOf, quote, Refusal } from '../refusal.ts';
import type { Context } from './context.ts';
import { locate } from './locate.ts';

/** The party of the mock that makes a back-channel call. */
export type Caller = Pick<Context, 'party' | 'sandbox' | 'root'>;

const TIMEOUT_MS = 10_000;

/** A call to another party of the mock stays in the process, and in the caller's sandbox. */
export async function callBackChannel(
  context: Context,
  target: string,
  init: RequestInit | undefined,
  callInside: (request: Request) => Promise<Response>,
): Promise<Response> {
  try {
    if (isInside(context, new URL(target))) return await callInside(new Request(target, init));
    return await context.runtime.fetch(
      new Request(target, { signal: AbortSignal.timeout(TIMEOUT_MS), ...init }),
    );
  } catch (error) {
    const reason = messageOf(error instanceof Error && error.cause ? error.cause : error);
    throw new Refusal({
      status: 424,
      title: 'Another party did not answer',
      cause: `${context.brand.name} could not reach ${quote(target)}: ${reason}.`,
      fix: 'Check that it is running, and that the config has its URL right.',
    });
  }
}

function isInside({ runtime, root }: Context, url: URL): boolean {
  const location = locate(runtime, url);
  const bases = [root, location?.kind === 'tenant' ? location.tenant.base_url : undefined];
  return (
    location !== undefined &&
    bases.some((base) => base && `${url.origin}${url.pathname}/`.startsWith(`${base}/`))
  );
}
