import { parametersOf, type TenantContext } from '../../core/http/context.ts';
import { wantsPage } from '../../core/http/refusals.ts';
import { json } from '../../core/http/replies.ts';
import { refusalPage } from '../../core/pages/refusal-page.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { issuerAt } from './dialects.ts';

export function invalidGrant(reason: string, cause: string, fix?: string): Refusal {
  return new Refusal({ reason, code: 'invalid_grant', title: 'grant request is invalid', cause, fix });
}

export function requireParameter(parameters: URLSearchParams, name: string): string {
  const value = parameters.get(name);
  if (value) return value;
  throw new Refusal({
    reason: 'missing-parameter',
    code: 'invalid_request',
    title: `missing required parameter(s). (${name})`,
    cause: `The request has no ${name}.`,
  });
}

// RFC 6749 §3.1.
export function checkNoRepeats(parameters: URLSearchParams): void {
  const seen = new Set<string>();
  for (const name of parameters.keys()) {
    if (seen.has(name)) {
      throw new Refusal({
        reason: 'repeated-parameter',
        code: 'invalid_request',
        title: `parameters must not be provided twice. (${name})`,
        cause: `The request has ${quote(name)} twice.`,
      });
    }
    seen.add(name);
  }
}

/** A refusal's `code` and `title` go on the wire as `error` and `error_description`. */
export function errorFields({ code, title }: Refusal): { error: string; error_description: string } {
  return { error: code ?? 'invalid_request', error_description: title };
}

function oauthJson(context: TenantContext, refusal: Refusal): Response {
  // RFC 6749 §5.2. Other clients get no challenge, because a browser would answer it with a password dialog.
  if (refusal.code === 'invalid_client' && context.request.headers.has('authorization')) {
    const challenge = `Basic realm="${issuerAt(context)}", error="invalid_client", error_description="${refusal.title}"`;
    context.headers.push(['www-authenticate', challenge]);
  }
  return json(context, errorFields(refusal), refusal.status);
}

/** For an error that must not be redirected: a page for a person, OneLogin's JSON for a program. */
export function oauthPageOrJson(context: TenantContext, refusal: Refusal): Response {
  if (wantsPage(context)) return refusalPage(context, refusal);
  return json(
    context,
    { ...errorFields(refusal), state: parametersOf(context).get('state') ?? undefined },
    refusal.status,
  );
}

/** The route settings of an endpoint that programs call, including a SPA on another origin. */
export const CALLED = { refuse: oauthJson, backChannel: true, cors: true };
