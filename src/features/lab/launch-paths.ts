export interface LaunchPath {
  id: string;
  title: string;
  what: string;
  when: string;
  /** What to do on the pages that the link leads to. */
  steps: string;
  username: string;
  links: { portal: string; expenses: string };
  /** The tenant portal where a person would find these links as tiles. */
  tiles?: { owner: string; url: string };
}

export const DEMO_PASSWORD = 'launch-path-demo';

const APP_ID = { portal: 1001, expenses: 1004 };

/** The four ways into an app behind the demo world's hub, for a site whose URL `site` ends in a slash. */
export function launchPaths(site: string): LaunchPath[] {
  const hub = `${site}idp/hub`;
  const spoke = `${site}idp/spoke`;
  const hubStart = (appId: number): string => `${hub}/start/${appId}`;
  const spokeStart = (appId: number): string =>
    `${spoke}/start/2001?${new URLSearchParams({ RelayState: `APPID=${appId}` })}`;
  const initiate = (appId: number): string =>
    `${hub}/access/initiate?${new URLSearchParams({ iss: `${spoke}/saml/metadata/2001`, target_link_uri: hubStart(appId) })}`;

  return [
    {
      id: 'direct',
      title: 'Direct link',
      what: 'You open the app itself. It sends you to the Acme hub, which sends you on to Globex: three sign-in pages.',
      when: 'For bookmarks and links in email. It is the slowest path, and the one every app has to support.',
      steps: 'Sign in at the app, choose Globex at the hub, then sign in there.',
      username: 'spoke.user',
      links: { portal: `${site}profile`, expenses: `${site}sp/expenses/` },
    },
    {
      id: 'hub-tile',
      title: 'Hub tile',
      what: 'You start at the hub, from a tile or its /start link. The hub finds your identity provider, then launches the app.',
      when: 'When one link has to work for everyone, whichever provider they belong to.',
      steps: 'Choose Globex at the hub, then sign in there. Or stay at the hub as local.user.',
      username: 'spoke.user',
      links: linksBy(hubStart),
      tiles: { owner: 'Acme', url: `${hub}/portal` },
    },
    {
      id: 'spoke-link',
      title: 'Spoke link with RelayState',
      what: 'You start at Globex. Its SAML response names the app in RelayState, and the hub passes you straight through.',
      when: 'When people start from the portal of their own SAML provider. It takes the fewest messages.',
      steps: 'Sign in at Globex. The hub shows no page.',
      username: 'spoke.user',
      links: linksBy(spokeStart),
      tiles: { owner: 'Globex', url: `${spoke}/portal` },
    },
    {
      id: 'initiate',
      title: 'Hub initiate URL',
      what: 'The link tells the hub which provider to ask and where to go afterwards, so there is nothing to choose.',
      when: 'For OIDC providers, which have no RelayState, and for SAML ones that accept only a URL in it.',
      steps: 'Sign in at Globex. The hub makes an account for this user on first arrival.',
      username: 'new.user',
      links: linksBy(initiate),
    },
  ];
}

function linksBy(linkTo: (appId: number) => string): LaunchPath['links'] {
  return { portal: linkTo(APP_ID.portal), expenses: linkTo(APP_ID.expenses) };
}
