// The Vite plugin's config file: finding it, and following its changes.
import { existsSync, type Stats, unwatchFile, watchFile } from 'node:fs';
import { resolve } from 'node:path';
import type { Logger } from 'vite';
import { buildWorld } from '../directory/world.ts';
import { messageOf } from '../refusal.ts';
import type { Runtime } from '../runtime.ts';
import { type ConfigSource, loadConfig } from './node/load-config.ts';

const DEFAULT_FILE = 'launchpath.yaml';
const POLL_MS = 200;

/** What to load now, and the file to watch. The default file may be written later. */
export function findConfig(root: string, config?: ConfigSource): { source?: ConfigSource; file?: string } {
  if (typeof config === 'object') return { source: config };
  const file = resolve(root, config ?? DEFAULT_FILE);
  return { file, source: config !== undefined || existsSync(file) ? file : undefined };
}

/**
 * Gives the runtime a new world whenever the file changes, until the returned function is called.
 * It polls the path, which also sees a save by rename, a symlink's target and a container's mount.
 */
export function followConfig(
  file: string,
  runtime: Runtime,
  logger: Logger,
  onLoad?: () => void,
): () => void {
  const reload = (now: Stats, before: Stats): void => {
    // Node reports a file that has never existed once, with zeroed times.
    if (now.ctimeMs === 0 && before.ctimeMs === 0) return;
    try {
      runtime.world = buildWorld(loadConfig(file));
    } catch (error) {
      logger.error(`Launchpath keeps the last good config.\n${messageOf(error)}`, { timestamp: true });
      return;
    }
    logger.info(`Launchpath reloaded ${file}`, { timestamp: true });
    onLoad?.();
  };
  watchFile(file, { interval: POLL_MS, persistent: false }, reload);
  return () => unwatchFile(file, reload);
}
