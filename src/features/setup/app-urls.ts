// Adds a URL to one of an app's lists.
import type { App, AppInfo, SavedApp } from '../../../mock-idp/control/types.ts';
import { type Answer, callControl } from '../../control/call-control.ts';

export interface AppChoice {
  /** The value of `app` in the page's query, such as `hub/1001`. */
  key: string;
  tenant: string;
  app: AppInfo;
}

const CLIENT_LISTS = { redirect_uris: 'Redirect URI', post_logout_redirect_uris: 'Post-logout redirect URI' };

/** For each type of app, the config keys that hold lists of URLs, each with its label in the form. */
export const URL_LISTS: Partial<Record<AppInfo['type'], Record<string, string>>> = {
  oidc: CLIENT_LISTS,
  oauth: { redirect_uris: CLIENT_LISTS.redirect_uris },
  saml: { acs_urls: 'ACS URL' },
};

export function appPath({ tenant, app }: AppChoice): string {
  return `/apps/${app.id}?${new URLSearchParams({ tenant })}`;
}

/** A change replaces a whole list, so the list is read first. */
export async function addUrl(choice: AppChoice, list: string, url: string): Promise<Answer<SavedApp>> {
  const current = await callControl<App>(appPath(choice));
  if (current.status === 'failed') return current;
  const urls = withUrl(current.value, list, url);
  return callControl(appPath(choice), 'PATCH', { [choice.app.type]: { [list]: urls } });
}

function withUrl({ oidc, oauth, saml }: App, list: string, url: string): object {
  const client = oidc ?? oauth;
  const ofClient = list === 'redirect_uris' ? client?.redirect_uris : client?.post_logout_redirect_uris;
  const urls = (saml ? (saml.acs_urls ?? [saml.acs_url]) : ofClient) ?? [];
  if (Object.values(urls).includes(url)) return urls;
  if (Array.isArray(urls)) return [...urls, url];
  // Metadata gives each ACS URL an index, by which a request may name it.
  return { ...urls, [Math.max(-1, ...Object.keys(urls).map(Number)) + 1]: url };
}
