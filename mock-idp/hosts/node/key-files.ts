// One file a key, in `<state>/keys/`. A file is written once and never changed.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { KeyStore, SigningKey } from '../../directory/keys.ts';
import { parseJson } from '../../http/fetch-json.ts';
import { createOnce, ignoring } from './create-once.ts';

export const DEFAULT_STATE_FOLDER = '.launchpath';
const KEY_FILE_VERSION = 1;

const publicJwk = z.looseObject({ kty: z.literal('RSA'), n: z.string(), e: z.string() });
const keyFile = z.object({
  version: z.literal(KEY_FILE_VERSION),
  kid: z.string(),
  publicJwk,
  privateJwk: publicJwk.extend({ d: z.string() }),
  certificate: z.string(),
});

export function keyFiles(stateFolder: string): KeyStore {
  const folder = join(stateFolder, 'keys');
  const fileOf = (name: string): string => join(folder, `${name}.json`);
  return {
    load: (name) => readKey(fileOf(name)),
    async add(name, key) {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await writeFile(join(folder, '.gitignore'), '*\n');
      await createOnce(fileOf(name), JSON.stringify({ version: KEY_FILE_VERSION, ...key }, null, 2), 0o600);
      return (await readKey(fileOf(name))) ?? key;
    },
  };
}

async function readKey(file: string): Promise<SigningKey | undefined> {
  const text = await readFile(file, 'utf8').catch(ignoring('ENOENT'));
  if (text === undefined) return undefined;
  const key = keyFile.safeParse(parseJson(text)).data;
  if (key) return key;
  throw new Error(
    `${file} is not a key file of version ${KEY_FILE_VERSION}. Restore it, or delete it to get a new key.`,
  );
}
