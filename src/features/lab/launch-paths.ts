import type { LaunchPath } from '../../../mock-idp/control/types.ts';

export const PATH_IDS = ['direct', 'hub-tile', 'relay-state', 'initiate'] as const satisfies LaunchPath[];

export const PATHS: Record<LaunchPath, { title: string; what: string; when: string }> = {
  direct: {
    title: 'Direct link',
    what: 'Start at the app. It asks the hub, which asks the spoke.',
    when: 'For bookmarks. Every app has to support it.',
  },
  'hub-tile': {
    title: 'Hub tile',
    what: 'Start at the hub. It finds your spoke, then opens the app.',
    when: 'For one link that serves everyone.',
  },
  'relay-state': {
    title: 'Spoke link',
    what: 'Start at the spoke. Its RelayState names the app.',
    when: 'For the portal of a SAML spoke.',
  },
  initiate: {
    title: 'Initiate URL',
    what: 'The link tells the hub both the spoke and the app.',
    when: 'For spokes that cannot use RelayState.',
  },
};
