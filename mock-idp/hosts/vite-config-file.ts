// The Vite plugin's config file: finding it, and following its changes.
import { existsSync, type Stats, unwatchFile, watchFile } from 'node:fs';
import { resolve } from 'node:path';
import type { Logger } from 'vite';
import { buildWorld } from '../core/directory/world.ts';
import type { Runtime } from '../core/runtime.ts';
import { messageOf } from '../formats/refusal.ts';
import { DEFAULT_CONFIG_FILE } from './node/config-file-name.ts';
import { warningsTo } from './node/config-warnings.ts';
import { type ConfigSource, loadConfig } from './node/load-config.ts';

const POLL_MS = 200;

/** Gives the config to load and the file to watch. The default file is watched even before it exists. */
export function findConfig(root: string, config?: ConfigSource): { source?: ConfigSource; file?: string } {
  if (typeof config === 'object') return { source: config };
  const file = resolve(root, config ?? DEFAULT_CONFIG_FILE);
  return { file, source: config !== undefined || existsSync(file) ? file : undefined };
}

/** A config, and the files whose change calls for loading it again. */
export interface Followed {
  source: ConfigSource;
  files: Set<string>;
}

/**
 * Gives the runtime a new world whenever one of the files changes, until the returned function is called.
 * It polls the paths, which also sees a save by rename, a symlink's target and a container's mount.
 */
export function followConfig(
  { source, files }: Followed,
  runtime: Runtime,
  logger: Logger,
  onLoad?: () => void,
): () => void {
  const watched = new Set<string>();
  const watch = (file: string): void => {
    if (!watched.has(file)) watchFile(file, { interval: POLL_MS, persistent: false }, reload);
    watched.add(file);
  };
  function reload(now: Stats, before: Stats): void {
    // Node reports a file that has never existed once, with zeroed times.
    if (now.ctimeMs === 0 && before.ctimeMs === 0) return;
    try {
      runtime.world = buildWorld(loadConfig(source, watch, warningsTo(runtime.log)));
    } catch (error) {
      logger.error(`Launchpath keeps the last good config.\n${messageOf(error)}`, { timestamp: true });
      return;
    }
    logger.info(`Launchpath reloaded ${typeof source === 'string' ? source : 'its config'}`, {
      timestamp: true,
    });
    onLoad?.();
  }
  files.forEach(watch);
  return () => watched.forEach((file) => unwatchFile(file, reload));
}
