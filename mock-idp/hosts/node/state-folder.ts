import { resolve } from 'node:path';

export const DEFAULT_STATE_FOLDER = '.launchpath';

export function keyFolder(stateFolder: string): string {
  return resolve(stateFolder, 'keys');
}
