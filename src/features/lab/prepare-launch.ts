import type { LabWorld, LaunchLink } from '../../../mock-idp/control/types.ts';
import { type Answer, callControl } from '../../control/call-control.ts';
import { type Choice, linkQuery } from './choice.ts';
import type { Launch } from './lab-record.ts';

/**
 * Gets the link, and notes the trace's last step so that the launch's own steps can be found later.
 * The link is fetched again because the page may still show the link of the previous choice.
 */
export async function prepareLaunch(
  choice: Choice,
  cleanSlate: boolean,
): Promise<Answer<{ url: string; launch: Launch }>> {
  const link = await callControl<LaunchLink>(linkQuery(choice));
  if (link.status === 'failed') return link;
  for (const path of cleanSlate ? ['/sessions', '/provisioned-users'] : []) {
    const cleared = await callControl(path, 'DELETE');
    if (cleared.status === 'failed') return cleared;
  }
  const world = await callControl<LabWorld>('/lab');
  if (world.status === 'failed') return world;
  const { path, hub, app, idp, home, hint } = choice;
  const { epoch, last } = world.value.trace;
  const outsideIdp = home ? undefined : idp?.name;
  const launch = { path, hub: hub.key, app, outsideIdp, hint: Boolean(hint), epoch, after: last };
  return { status: 'ok', value: { url: link.value.url, launch } };
}
