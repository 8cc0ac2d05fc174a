import { setTimeout as pause } from 'node:timers/promises';
import type { Control } from '../control/client.ts';
import type { Hosts } from '../core/directory/hosts.ts';
import { messageOf } from '../formats/refusal.ts';
import { causeOf, codeOf, isUntrustedCertificate } from './error-code.ts';

const WAIT_MS = 5000;

/** Gives the mock's hosts. It waits a while, since a script may start the mock and a command at the same moment. */
export async function waitForMock(
  control: Control,
  url: string,
  until = Date.now() + WAIT_MS,
): Promise<Hosts> {
  try {
    return await control.hosts();
  } catch (error) {
    const cause = causeOf(error);
    if (codeOf(cause) !== 'ECONNREFUSED' || Date.now() > until)
      throw new Error(`Cannot join the mock at ${url}. ${explain(cause)}`, { cause: error });
    await pause(100);
    return waitForMock(control, url, until);
  }
}

function explain(cause: unknown): string {
  if (codeOf(cause) === 'ECONNREFUSED')
    return 'Nothing listens there. Start it with "launchpath serve", or check --url.';
  if (isUntrustedCertificate(cause)) return 'Name the file of its certificate in NODE_EXTRA_CA_CERTS.';
  const needsToken = cause instanceof Error && 'reason' in cause && cause.reason === 'control-token-required';
  return needsToken ? 'It needs its control token. Put that in LAUNCHPATH_CONTROL_TOKEN.' : messageOf(cause);
}
