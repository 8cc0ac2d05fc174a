// The global setup of the `package` project. Packing builds the package, so all test files share one tarball.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { copyRepository, pack } from './consumer.ts';

declare module 'vitest' {
  interface ProvidedContext {
    /** Each test makes its project in a folder of `scratch`. */
    packed: { scratch: string; repository: string; gitUrl: string; tarball: string };
  }
}

export default async function packOnce(project: TestProject) {
  const scratch = mkdtempSync(join(tmpdir(), 'launchpath-package-'));
  const remove = () => rm(scratch, { recursive: true, force: true });
  try {
    const repository = join(scratch, 'repository');
    const gitUrl = await copyRepository(repository);
    // A test checks that packing leaves this file alone.
    mkdirSync(join(repository, 'dist/site'), { recursive: true });
    writeFileSync(join(repository, 'dist/site/index.html'), 'A site');
    project.provide('packed', { scratch, repository, gitUrl, tarball: await pack(repository) });
    return remove;
  } catch (error) {
    await remove();
    throw error;
  }
}
