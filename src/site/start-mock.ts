import type { ControlError } from '../../mock-idp/control/types.ts';
import type { Deployment } from './deployment.ts';
import { Problem, reasonOf } from './problem.ts';

const START_TIMEOUT_MS = 60_000;
const NO_SERVER = 'This site has no server: its mock identity provider runs in a service worker.';
const RUN_LOCALLY = 'You can also run Launchpath on your own machine, with "npm start".';

export function checkBrowser(): void {
  if (!isSecureContext) {
    throw new Problem(
      'This site needs https',
      `${NO_SERVER} Browsers allow those only on https and on localhost, and this page is at ${location.origin}.`,
      `Open it over https. ${RUN_LOCALLY}`,
    );
  }
  if (!('serviceWorker' in navigator)) {
    throw new Problem(
      'This browser has no service workers',
      `${NO_SERVER} Some private windows and in-app browsers have none.`,
      `Open the site in an ordinary window of a current browser. ${RUN_LOCALLY}`,
    );
  }
}

export function notRunning(reason: string): Problem {
  return new Problem(
    'The service worker could not start',
    `${NO_SERVER} ${reason}`,
    `Allow this site to store data, and check that no extension or developer tool blocks service workers. ${RUN_LOCALLY}`,
  );
}

/** Resolves once the deployed worker answers this page's requests, and can save its state. */
export async function startMock({ root, worker }: Deployment): Promise<void> {
  await Promise.race([takeControl(root + worker, root), timeOut()]).catch((error: unknown) => {
    throw notRunning(reasonOf(error));
  });
  await checkHealth(root);
}

async function takeControl(script: string, scope: string): Promise<void> {
  const { serviceWorker } = navigator;
  const isControlled = (): boolean => serviceWorker.controller?.scriptURL === script;
  if (isControlled()) return;
  // The script's URL changes with its content, so a new deployment's worker is installed before its portal runs.
  const registration = await serviceWorker.register(script, { scope, updateViaCache: 'none' });
  const worker = registration?.installing ?? registration?.waiting ?? registration?.active;
  if (!worker) throw new Error('The browser did not register it.');
  await new Promise<void>((resolve, reject) => {
    const check = (): void => {
      if (isControlled()) resolve();
      else if (worker.state === 'activated') worker.postMessage('claim');
      else if (worker.state === 'redundant') reject(new Error('The browser did not install it.'));
    };
    serviceWorker.addEventListener('controllerchange', check);
    worker.addEventListener('statechange', check);
    check();
  });
}

function timeOut(): Promise<never> {
  const error = new Error(`It was not ready after ${START_TIMEOUT_MS / 1000} seconds.`);
  return new Promise((_resolve, reject) => setTimeout(reject, START_TIMEOUT_MS, error));
}

async function checkHealth(root: string): Promise<void> {
  const response = await fetch(`${root}_mock/health`);
  const health: Partial<ControlError & { status: string; code: string }> = await response
    .json()
    .catch(() => ({}));
  if (health.status === 'ok') return;
  if (!health.error || !health.cause) throw notRunning("The browser sends this page's requests past it.");
  const discard = {
    label: 'Delete the saved state',
    run: () => fetch(`${root}_mock/saved-state`, { method: 'DELETE' }),
  };
  const action = health.code === 'unreadable_state' ? discard : undefined;
  throw new Problem(health.error, health.cause, health.fix, action);
}
