import type { Context } from '../../core/http/context.ts';
import { reply } from '../../core/http/replies.ts';
import type { Refusal } from '../../formats/refusal.ts';

export const MESSAGES = 'urn:ietf:params:scim:api:messages:2.0';

export function scimJson(context: Context, value: object, status = 200): Response {
  context.step.sent = JSON.stringify(value);
  return reply(context, status, context.step.sent, { 'content-type': 'application/scim+json' });
}

/** RFC 7644 §3.12. A refusal's `code` is the `scimType`. */
export function scimError(context: Context, { status, code, message }: Refusal): Response {
  const error = { schemas: [`${MESSAGES}:Error`], status: String(status), scimType: code, detail: message };
  return scimJson(context, error, status);
}
