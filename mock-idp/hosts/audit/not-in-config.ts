// An audit's sandboxes start from the config, so they lack whatever /setup or an API changed in the default sandbox.
import { isDeepStrictEqual } from 'node:util';
import type { Control } from '../../control/client.ts';
import type { TraceStep } from '../../control/types.ts';
import { quote } from '../../formats/refusal.ts';
import type { AuditedMock } from './audited-mock.ts';
import { appOf } from './find-app.ts';
import { appNamedIn } from './read-trace.ts';

/** `what` is the subject of the sentence, such as `The app "Wiki"`. */
export function notInConfig(mockUrl: string, what: string): string {
  return [
    `${what} has to be in the config. The audit does not see what was added or changed at /setup or through an API.`,
    `To save the mock's present state as a config, choose "Download config" at ${mockUrl}/setup.`,
    'Then restart the mock with "npx launchpath serve --config launchpath.json", and run the audit again.',
  ].join('\n  ');
}

/** Says so if an app that the steps name is missing from the fresh `sandbox`, or has other settings there. */
export async function explainUnsavedApp(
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
  return undefined;
}
