import type { AppInfo } from '../../mock-idp/control/types.ts';

export const TYPE_NAMES: Record<AppInfo['type'], string> = {
  oidc: 'OIDC',
  saml: 'SAML',
  oauth: 'OAuth 2.0',
  wsfed: 'WS-Federation',
  form: 'Form',
  header: 'Headers',
  quicklink: 'QuickLink',
};
