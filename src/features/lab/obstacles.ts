// Why a choice cannot work, and the nearest one that can.
import type { ControlError, LaunchPath } from '../../../mock-idp/control/types.ts';
import { type Choice, needsDiscovery } from './choice.ts';
import type { Wish } from './lab-record.ts';
import { PATHS } from './launch-paths.ts';

export interface Obstacle {
  title: string;
  cause: string;
  offer: { label: string; change: Partial<Wish> };
}

/** The links of these paths name no IdP, so they are good links that would lead elsewhere. */
export function discoveryObstacle(choice: Choice): Obstacle | undefined {
  const { hub, idp, user } = choice;
  if (!needsDiscovery(choice) || idp?.default) return undefined;
  const title = `This path does not lead to ${idp?.name ?? `${hub.name}’s sign-in page`}`;
  const defaultIdp = hub.idps.find((each) => each.default);
  if (defaultIdp) {
    const cause = `${defaultIdp.name} is the default IdP, so ${hub.name} sends everyone there without asking.`;
    return {
      title,
      cause,
      offer: { label: `Sign in at ${defaultIdp.name}`, change: { idp: defaultIdp.id } },
    };
  }
  if (!idp || idp.login_button || !user || user.discoverable) return undefined;
  const cause = `${idp.name} has no login button, and neither an account nor an email domain ties ${user.email} to it.`;
  return { title, cause, offer: offerPath('initiate') };
}

/** The refusals of `GET /launch-link` that another path gets round. */
const WAYS_ROUND: Record<string, LaunchPath> = {
  'RelayState cannot work here': 'initiate',
  'This path needs a Trusted IdP': 'hub-tile',
  'The hub cannot launch this app': 'direct',
};

export function linkObstacle({ error, cause }: ControlError): Obstacle | undefined {
  const path = WAYS_ROUND[error];
  return path && { title: error, cause, offer: offerPath(path) };
}

function offerPath(path: LaunchPath): Obstacle['offer'] {
  const { title } = PATHS[path];
  return { label: `Use the ${title.charAt(0).toLowerCase()}${title.slice(1)}`, change: { path } };
}
