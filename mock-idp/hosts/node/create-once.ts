import { link, open, rm } from 'node:fs/promises';
import { randomHex } from '../../formats/random.ts';

/** Writes a file unless it exists. A link appears whole or not at all, and fails if another process was first. */
export async function createOnce(file: string, content: string, mode: number): Promise<void> {
  const draft = `${file}.${randomHex(8)}.tmp`;
  const handle = await open(draft, 'wx', mode);
  try {
    await handle.writeFile(content);
    await handle.sync();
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
