// Decides which keys to make before a request needs them. It imports little, because it runs before the mock loads.
import { existsSync, statSync } from 'node:fs';
import type { World } from '../../core/directory/world.ts';
import { startSpareKeys } from '../../core/keys/spare-keys.ts';
import { DEFAULT_STATE_FOLDER, keyFolder } from './state-folder.ts';
import { readTextFile } from './text-file.ts';

/** A launch through a hub and a spoke needs two keys. Any other tenant may never be visited. */
const MOST_EARLY_KEYS = 2;

/** Starts one key before the config is parsed, unless keys are stored or the config may supply one. */
export function startFirstKey(configFile: string | undefined, state = DEFAULT_STATE_FOLDER): void {
  if (!existsSync(keyFolder(state)) && (configFile === undefined || namesNoKey(configFile)))
    startSpareKeys(1);
}

/** Starts the keys that the first launch in this world may need, unless keys are stored. */
export function startLaunchKeys({ tenants }: World, state: string): void {
  if (existsSync(keyFolder(state))) return;
  const keyless = [...tenants.values()].filter((tenant) => !tenant.signing_key);
  startSpareKeys(Math.min(keyless.length, MOST_EARLY_KEYS));
}

function namesNoKey(file: string): boolean {
  try {
    // A pipe can be read only once.
    return statSync(file).isFile() && !readTextFile(file).includes('signing_key');
  } catch {
    // Loading the config reports why the file cannot be read.
    return false;
  }
}
