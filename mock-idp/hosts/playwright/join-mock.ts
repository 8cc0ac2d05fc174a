import * as z from 'zod';
import { createControl } from '../../control/client.ts';
import { isUnderDomain } from '../../core/directory/hosts.ts';
import { parseJson } from '../../core/http/fetch-json.ts';
import { messageOf, quote } from '../../formats/refusal.ts';
import { causeOf, codeOf, isUntrustedCertificate } from '../error-code.ts';
import { spawnMockProcess } from './mock-process.ts';
import type { SharedMock } from './launchpath.ts';
import { isFixtureMock, takeLease } from './leases.ts';
import type { Target } from './options.ts';
import { needsProxy } from './proxies.ts';

const ANSWER_MS = 15_000;
const health = z.object({ status: z.literal('ok') });

/**
 * Makes sure that a mock answers at the target. A mock that the fixture started stays up as long as the
 * process `runner` does.
 */
export async function joinMock(target: Target, runner: number): Promise<SharedMock> {
  const { url, token, plan, startOnly } = target;
  // Take the lease before the check too. Otherwise another run's mock could stop just after the check.
  if (plan) takeLease(plan, runner);
  if (!(await isRunning(target))) await start(target, runner);
  if (plan) takeLease(plan, runner);
  const control = createControl({ url, token });
  const tenants = await control.tenants().catch((error) => {
    throw new Error(
      `Cannot control the mock at ${url}. ${messageOf(error)} The fixture reads a token from launchpathOptions.token or LAUNCHPATH_CONTROL_TOKEN.`,
    );
  });
  const hosts = await control.hosts();
  if (startOnly.length > 0 && !(plan && isFixtureMock(plan))) {
    const ignored = startOnly.map((name) => `launchpathOptions.${name}`).join(' and ');
    console.warn(
      `Launchpath: The fixture joined the mock that was already running at ${url}, and so ignores ${ignored}. Stop that mock, or set another launchpathOptions.port.`,
    );
  }
  const shared = hosts.hosts.filter((host) => isUnderDomain(hosts, host)).map((host) => `https://${host}`);
  const urls = [url, ...tenants.map((tenant) => tenant.url), ...shared];
  return { url, control, urls, needsProxy: needsProxy(hosts) };
}

async function start(target: Target, runner: number): Promise<void> {
  if (!target.plan) {
    throw new Error(
      `Nothing listens at ${target.url}, and the fixture starts a mock only at http://localhost:<port>. Run "launchpath serve" there first.`,
    );
  }
  const { failure, warnings = [] } = await spawnMockProcess(target.plan, runner);
  for (const warning of warnings) console.warn(`Launchpath: ${warning}`);
  // Workers race for the port, and those that lose join the winner.
  if (failure !== undefined && !(await isRunning(target)))
    throw new Error(`Launchpath did not start at ${target.url}. ${failure}`);
}

async function isRunning({ url }: Target): Promise<boolean> {
  let response: Response;
  let body: string;
  try {
    response = await fetch(`${url}/_mock/health`, {
      redirect: 'manual',
      signal: AbortSignal.timeout(ANSWER_MS),
    });
    body = await response.text();
  } catch (error) {
    const cause = causeOf(error);
    if (codeOf(cause) === 'ECONNREFUSED') return false;
    if (isUntrustedCertificate(cause)) {
      throw new Error(
        `Node does not trust the certificate of ${url}. Name its file in NODE_EXTRA_CA_CERTS.`,
        { cause: error },
      );
    }
    throw notLaunchpath(url, messageOf(cause));
  }
  if (response.ok && health.safeParse(parseJson(body)).success) return true;
  throw notLaunchpath(url, `GET /_mock/health gave ${response.status} ${quote(body.slice(0, 300))}`);
}

function notLaunchpath(url: string, reason: string): Error {
  return new Error(
    `${url} does not answer as Launchpath: ${reason}. If another program has that port, such as the app under test, set launchpathOptions.port or LAUNCHPATH_URL.`,
  );
}
