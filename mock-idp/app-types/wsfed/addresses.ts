export const PASSIVE_PATH = '/trust/wsfed2007-06/passive/sso';
export const METADATA_PATH = '/wsfed/metadata';

/** As with SAML, an app's issuer is the URL of its metadata. */
export function issuerOf(tenantUrl: string, appId: number): string {
  return `${tenantUrl}${METADATA_PATH}/${appId}`;
}
