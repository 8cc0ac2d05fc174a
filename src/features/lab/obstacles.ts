// Explains why a choice cannot work, and offers the most similar choice that can.
import type { ControlError, LaunchPath } from '../../../mock-idp/control/types.ts';
import { type Choice, needsDiscovery } from './choice.ts';
import type { LabSelection } from './lab-record.ts';
import { PATHS } from './launch-paths.ts';

export interface Obstacle {
  title: string;
  cause: string;
  offer: { label: string; change: Partial<LabSelection> };
}

/** A direct link or a hub tile names no IdP, so the hub may send the user to another IdP than the chosen one. */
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

/** The reasons for refusing `GET /launch-link` that another path avoids, each with that path. */
const ALTERNATIVE_PATHS: Record<string, LaunchPath> = {
  'relay-state-unavailable': 'initiate',
  'needs-trusted-idp': 'hub-tile',
  'no-login-url': 'direct',
};

export function linkObstacle({ error, reason = '', cause }: ControlError): Obstacle | undefined {
  const path = ALTERNATIVE_PATHS[reason];
  return path && { title: error, cause, offer: offerPath(path) };
}

function offerPath(path: LaunchPath): Obstacle['offer'] {
  const { title } = PATHS[path];
  return { label: `Use the ${title.charAt(0).toLowerCase()}${title.slice(1)}`, change: { path } };
}
