import type { AppOf } from '../../config/schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { samlIssuer } from '../../core/http/saml-issuer.ts';

export type SamlApp = AppOf<'saml'>;

export const REDIRECT_SSO_PATH = '/trust/saml2/http-redirect/sso';
export const POST_SSO_PATH = '/trust/saml2/http-post/sso';
export const RESUME_PATH = '/trust/saml2/resume';
export const SLO_PATH = '/trust/saml2/http-redirect/slo';

export function idpAddresses(
  context: TenantContext,
  app: SamlApp,
): Record<'entityId' | 'redirectSsoUrl' | 'postSsoUrl' | 'sloUrl', string> {
  const { base, tenant } = context;
  return {
    entityId: samlIssuer(context, tenant, app.id),
    redirectSsoUrl: `${base}${REDIRECT_SSO_PATH}/${app.id}`,
    postSsoUrl: `${base}${POST_SSO_PATH}/${app.id}`,
    sloUrl: `${base}${SLO_PATH}/${app.id}`,
  };
}
