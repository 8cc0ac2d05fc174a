import type { AppOf } from '../../config/schema.ts';
import type { TenantContext } from '../../core/http/context.ts';

export type SamlApp = AppOf<'saml'>;

export const METADATA_PATH = '/saml/metadata';
export const REDIRECT_SSO_PATH = '/trust/saml2/http-redirect/sso';
export const POST_SSO_PATH = '/trust/saml2/http-post/sso';
export const RESUME_PATH = '/trust/saml2/resume';
export const SLO_PATH = '/trust/saml2/http-redirect/slo';

/** At OneLogin each app has an IdP of its own, whose entity id is the URL of its metadata. */
export function idpAddresses(
  { base }: TenantContext,
  app: SamlApp,
): Record<'entityId' | 'redirectSsoUrl' | 'postSsoUrl' | 'sloUrl', string> {
  return {
    entityId: `${base}${METADATA_PATH}/${app.id}`,
    redirectSsoUrl: `${base}${REDIRECT_SSO_PATH}/${app.id}`,
    postSsoUrl: `${base}${POST_SSO_PATH}/${app.id}`,
    sloUrl: `${base}${SLO_PATH}/${app.id}`,
  };
}
