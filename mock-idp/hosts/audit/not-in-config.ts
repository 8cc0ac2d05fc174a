// An audit's sandboxes start from the config, so they lack whatever /setup or an API changed in the default sandbox.
import { isDeepStrictEqual } from 'node:util';
import type { Control } from '../../control/client.ts';
import type { TraceStep } from '../../control/types.ts';
import { quote } from '../../formats/refusal.ts';
import type { AuditedMock } from './audited-mock.ts';
import { appOf } from './find-app.ts';
import { appNamedIn } from './read-trace.ts';

const UNKNOWN_APP_REASONS = ['unknown-client', 'unknown-app'];

/** `what` is the subject of the sentence, such as `The app "Wiki"`. */
export function notInConfig(mockUrl: string, what: string): string {
  return [
    `${what} has to be in the config. The audit does not see what was added or changed at /setup or through an API.`,
    `To save the mock's present state as a config, choose "Download config" at ${mockUrl}/setup, or save ${mockUrl}/_mock/config as launchpath.json.`,
    'Then restart the mock with that file as its config, as in "launchpath serve --config launchpath.json". Keep its other options, such as --port.',
  ].join('\n  ');
}

/** Gives advice if an app that the steps name is missing from the fresh `sandbox`, or has other settings there. */
export async function explainMissingApp(
  mock: AuditedMock,
  sandbox: Control,
  steps: TraceStep[],
): Promise<string | undefined> {
  const oneForEachApp = new Map(steps.map((step) => [`${step.to} ${appNamedIn(step)}`, step]));
  for (const step of oneForEachApp.values()) {
    const [running, configured] = await Promise.all([appOf(mock.control, step), appOf(sandbox, step)]);
    if (running && !isDeepStrictEqual(running, configured))
      return notInConfig(mock.url, `${configured ? 'Your change to the' : 'The'} app ${quote(running.name)}`);
  }
  const isUnknown = steps.some(({ notes }) =>
    notes.some((note) => note.kind === 'refusal' && UNKNOWN_APP_REASONS.includes(note.reason ?? '')),
  );
  return isUnknown
    ? "If the app sends the right id, add the app to the mock's config. Registering it at /setup is not enough for an audit."
    : undefined;
}
