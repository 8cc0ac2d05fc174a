// Each key has its own file in `<state>/keys/`. A file is written once and never changed.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { KeyStore } from '../../core/keys/keys.ts';
import { messageOf, Refusal } from '../../formats/refusal.ts';
import type { SigningKey } from '../../formats/signing-key.ts';
import { createOnce, ignoring } from './create-once.ts';
import { formatKeyFile, parseKeyFile } from './key-file-format.ts';
import { keyFolder } from './state-folder.ts';

export function keyFiles(stateFolder: string): KeyStore {
  const folder = keyFolder(stateFolder);
  const fileOf = (name: string): string => join(folder, `${name}.json`);

  async function load(name: string): Promise<SigningKey | undefined> {
    const text = await readFile(fileOf(name), 'utf8').catch(ignoring('ENOENT')).catch(unusable('read'));
    return text === undefined ? undefined : parseKeyFile(text, fileOf(name));
  }

  async function write(name: string, key: SigningKey): Promise<void> {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFile(join(folder, '.gitignore'), '*\n');
    await createOnce(fileOf(name), formatKeyFile(key), 0o600);
  }

  function unusable(action: string): (error: unknown) => never {
    return (error) => {
      throw new Refusal({
        reason: 'state-folder-unusable',
        status: 424,
        code: 'server_error',
        title: `The state folder ${resolve(stateFolder)} cannot be ${action}`,
        cause: `${messageOf(error)}.`,
        fix: 'Give this user access to it, or choose another folder with --state.',
      });
    };
  }

  return {
    load,
    async add(name, key) {
      await write(name, key).catch(unusable('written to'));
      return (await load(name)) ?? key;
    },
  };
}
