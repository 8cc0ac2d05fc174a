// A static host serves the start page for every unknown URL, so the page has to search for the site's root.
import { Problem } from './problem.ts';

const MANIFEST = 'launchpath-site.json';

/** The files of the build that is deployed now, as paths under `root`. */
export interface Deployment {
  /** The site's URL, with a final slash. */
  root: string;
  worker: string;
  script: string;
  styles: string[];
}

/** Finds the deployment in the nearest folder above this page, because one site may be hosted inside another. */
export async function findDeployment(): Promise<Deployment> {
  for (const root of possibleRoots(location)) {
    const deployment = await readDeployment(root);
    if (deployment) return deployment;
  }
  throw new Problem(
    "The site's files were not found",
    `No folder above ${location.pathname} holds ${MANIFEST}.`,
    'Check the address and your connection. If the site is yours, upload the whole of dist/site/.',
  );
}

function possibleRoots({ origin, pathname }: Location): string[] {
  const folders = [...pathname.matchAll(/\//g)].map(({ index }) => pathname.slice(0, index + 1)).reverse();
  // Some hosts serve a folder's index without adding the slash.
  return [...new Set([...folders, pathname.replace(/\/?$/, '/')])].map((folder) => origin + folder);
}

export async function readDeployment(root: string): Promise<Deployment | undefined> {
  try {
    const { worker, script, styles } = await (await fetch(root + MANIFEST, { cache: 'no-store' })).json();
    return worker && script && styles ? { root, worker, script, styles } : undefined;
  } catch {
    return undefined;
  }
}
