import type { TrustedIdpInfo } from '../../../mock-idp/control/types.ts';

/** The protocols that a Trusted IdP or a fault can have. An app's type comes with its own `type_label`. */
export const PROTOCOL_NAMES: Record<TrustedIdpInfo['protocol'], string> = {
  oidc: 'OIDC',
  saml: 'SAML',
  oauth: 'OAuth 2.0',
};
