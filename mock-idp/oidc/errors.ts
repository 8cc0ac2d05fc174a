import type { TenantContext } from '../http/context.ts';
import { wantsPage } from '../http/refusals.ts';
import { json } from '../http/replies.ts';
import { parametersOf } from '../http/context.ts';
import { refusalPage } from '../pages/refusal-page.ts';
import { Refusal } from '../refusal.ts';

/** `code` and `title` go on the wire as `error` and `error_description`. */
export function oauthError(code: string, title: string, cause: string, fix?: string): Refusal {
  return new Refusal({ code, title, cause, fix });
}

export function invalidGrant(cause: string, fix?: string): Refusal {
  return oauthError('invalid_grant', 'grant request is invalid', cause, fix);
}

export function requireParameter(parameters: URLSearchParams, name: string): string {
  const value = parameters.get(name);
  if (value) return value;
  throw oauthError(
    'invalid_request',
    `missing required parameter(s). (${name})`,
    `The request has no ${name}.`,
  );
}

export function errorFields({ code, title }: Refusal): { error: string; error_description: string } {
  return { error: code ?? 'invalid_request', error_description: title };
}

export function oauthJson(context: TenantContext, refusal: Refusal): Response {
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
