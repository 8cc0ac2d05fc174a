// A host gives the same start page for every URL that it lacks, so the page has to look for its own site.
import { Problem } from './problem.ts';

const MANIFEST = 'launchpath-site.json';

/** The files of the build that is deployed now, as paths under `root`. */
export interface Deployment {
  /** With a final slash. */
  root: string;
  worker: string;
  script: string;
  styles: string[];
}

/** The nearest one above this page, since a site may lie inside another. */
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
