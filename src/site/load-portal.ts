import { type Deployment, readDeployment } from './deployment.ts';
import { Problem, showProblem } from './problem.ts';

export async function loadPortal(deployment: Deployment): Promise<void> {
  const { root, script, styles } = deployment;
  const recover = (): Promise<void> => reloadIfReplaced(deployment).catch(showProblem);
  addEventListener('vite:preloadError', () => void recover());
  try {
    await Promise.all([
      ...styles.map((path) => addLink('stylesheet', root + path)),
      addLink('modulepreload', root + script),
    ]);
    document.getElementById('start-styles')?.remove();
    await import(/* @vite-ignore */ root + script);
  } catch {
    await recover();
  }
}

function addLink(rel: string, href: string): Promise<unknown> {
  return new Promise((onload, onerror) => {
    const link = Object.assign(document.createElement('link'), { rel, href, onload, onerror });
    if (link.relList.supports(rel)) document.head.append(link);
    else onload(undefined);
  });
}

/** A new deployment removes the files that an open tab has yet to load. */
async function reloadIfReplaced({ root, script }: Deployment): Promise<void> {
  const current = await readDeployment(root);
  if (current && current.script !== script) return location.reload();
  throw new Problem(
    'Part of the site did not load',
    `A script or a style sheet under ${root}assets/ is missing, or could not be reached.`,
    'Check your connection. If the site is yours, upload the whole of dist/site/.',
  );
}
