// Links are relative to `baseURL`, which has a path on the static site.
export const APP_ID = { Portal: 1001, Expenses: 1004, Payroll: 1008 };

export const ISSUER = {
  globex: '/idp/spoke/saml/metadata/2001',
  initech: '/idp/partner/saml/metadata/3001',
  social: '/idp/social/oidc/2',
};

export const hubStart = (appId: number) => `./idp/hub/start/${appId}`;

export const spokeStart = (relayState: string) =>
  `./idp/spoke/start/2001?${new URLSearchParams({ RelayState: relayState })}`;

/** The whole URL of a path under the mock's root. */
export const absolute = (baseURL: string | undefined, path: string) =>
  new URL(path.replace(/^\//, './'), baseURL).href;

/** The hub's initiate URL. An `iss` or a `target_link_uri` that is a path is taken to be under `baseURL`. */
export function initiateUrl(baseURL: string | undefined, params: Record<string, string>) {
  const query = new URLSearchParams(params);
  for (const name of ['iss', 'target_link_uri']) {
    if (params[name]) query.set(name, absolute(baseURL, params[name]));
  }
  return `./idp/hub/access/initiate?${query}`;
}
