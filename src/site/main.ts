// The static site's start page: index.html and 404.html, with this script inline.
import { findDeployment } from './deployment.ts';
import { loadPortal } from './load-portal.ts';
import { showProblem } from './problem.ts';
import { reloadThroughWorker } from './reload.ts';
import { checkBrowser, startMock } from './start-mock.ts';

const MOCK_PATH = /^((idp|sp)\/|_mock(\/|$))/;

async function start(): Promise<void> {
  checkBrowser();
  const deployment = await findDeployment();
  const { root } = deployment;
  const here = location.origin + location.pathname;
  // The root URL needs its final slash to be inside the service worker's scope.
  if (!here.startsWith(root) || here === `${root}index.html`)
    return location.replace(root + location.search + location.hash);
  await startMock(deployment);
  if (MOCK_PATH.test(here.slice(root.length))) reloadThroughWorker();
  else await loadPortal(deployment);
}

start().catch(showProblem);
