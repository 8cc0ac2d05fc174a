// The initiate URL: third-party initiated login. A SAMLRequest that an app appends to it is never read.
import type { TrustedIdp } from '../../config/trusted-idp-schema.ts';
import { listTrustedIdps } from '../../core/directory/trusted-idps.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { openSignIn } from '../sign-ins.ts';
import { sendToTrustedIdp } from './send-request.ts';
import { findByIssuer } from './issuers.ts';

/** A relative link to one of the hub's own pages is allowed without being in the Allowed Redirect URIs. */
const OWN_PAGE = /^\/(portal|(start|launch)\/\d+)?$/;

export async function initiate(context: TenantContext): Promise<Response> {
  const parameter = (name: string): string | undefined =>
    context.url.searchParams.get(name) || context.form.get(name) || undefined;
  const idp = await requireIdp(context, parameter('iss'));
  const returnTo = checkTarget(context, idp, parameter('target_link_uri') ?? '/portal');
  const hint = parameter('login_hint');
  return sendToTrustedIdp(context, openSignIn(context, { returnTo, hint }), {
    idp,
    way: 'initiate-url',
    hint,
  });
}

async function requireIdp(context: TenantContext, issuer: string | undefined): Promise<TrustedIdp> {
  const found = await findByIssuer(context, listTrustedIdps(context), issuer);
  if ('idp' in found) return found.idp;
  throw new Refusal({
    reason: 'initiate-unknown-issuer',
    title: 'Unknown issuer',
    cause: `The iss parameter is ${quote(issuer)}, which is the issuer of no Trusted IdP of ${context.tenant.name}.`,
    fix: `Use one of: ${found.choices}.`,
  });
}

function checkTarget(context: TenantContext, idp: TrustedIdp, target: string): string {
  const allowed = idp.allowed_redirect_uris.map((uri) => absoluteUrl(context, uri));
  const absolute = absoluteUrl(context, target);
  if (allowed.includes(absolute)) return absolute;
  if (OWN_PAGE.test(target)) return context.base + target;
  throw new Refusal({
    reason: 'initiate-target-not-allowed',
    title: 'Target not allowed',
    cause: `The target_link_uri ${quote(target)} is not among the Allowed Redirect URIs of ${idp.name}: ${quoteAll(allowed)}.`,
    fix: 'Use one of those, exactly as written, or add this one to allowed_redirect_uris.',
  });
}
