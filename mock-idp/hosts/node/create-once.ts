import { fsync } from 'node:fs';
import { link, open, rm } from 'node:fs/promises';
import { promisify } from 'node:util';
import { randomHex } from '../../formats/random.ts';

/**
 * Writes a file unless it exists. It hard-links a finished draft, so that no reader sees half a file and no
 * writer overwrites another's.
 */
export async function createOnce(file: string, content: string, mode: number): Promise<void> {
  const draft = `${file}.${randomHex(8)}.tmp`;
  const handle = await open(draft, 'wx', mode);
  try {
    await handle.writeFile(content);
    // Yarn's Plug'n'Play replaces file handles with its own, whose `sync` throws.
    await promisify(fsync)(handle.fd);
    await link(draft, file).catch(ignoring('EEXIST'));
  } finally {
    await handle.close();
    await rm(draft);
  }
}

export function ignoring(code: string): (error: NodeJS.ErrnoException) => undefined {
  return (error) => {
    if (error.code !== code) throw error;
    return undefined;
  };
}
