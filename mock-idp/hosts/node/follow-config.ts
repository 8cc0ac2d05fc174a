// Follows the changes of a config's files, for the server and the Vite plugin alike.
import { type Stats, unwatchFile, watchFile } from 'node:fs';
import { replaceWorld } from '../../core/directory/replace-world.ts';
import { buildWorld, type World } from '../../core/directory/world.ts';
import type { Runtime } from '../../core/runtime.ts';
import { messageOf } from '../../formats/refusal.ts';
import { tenantPorts } from './addresses.ts';
import { warningsTo } from './config-warnings.ts';
import { type ConfigSource, loadConfig } from './load-config.ts';

const POLL_MS = 200;

/** A config, and the files that it names. */
export interface Followed {
  source: ConfigSource;
  files: Set<string>;
}

/**
 * Gives the runtime a new world whenever the config or one of its files changes, until the returned function is
 * called. It polls the paths, which also sees a save by rename, a symlink's target and a container's mount.
 */
export function followConfig({ source, files }: Followed, runtime: Runtime, onLoad?: () => void): () => void {
  const watched = new Set<string>();
  const watch = (file: string): void => {
    if (!watched.has(file)) watchFile(file, { interval: POLL_MS, persistent: false }, reload);
    watched.add(file);
  };
  function reload(now: Stats, before: Stats): void {
    // Node reports a file that has never existed once, with zeroed times.
    if (now.ctimeMs === 0 && before.ctimeMs === 0) return;
    let world: World;
    try {
      world = buildWorld(loadConfig(source, watch, warningsTo(runtime.log)));
    } catch (error) {
      runtime.log(`Launchpath keeps the last good config.\n${messageOf(error)}`);
      return;
    }
    const known = otherPorts(runtime);
    for (const warning of replaceWorld(runtime, world)) runtime.log(`Warning: ${warning}`);
    for (const port of otherPorts(runtime).filter((each) => !known.includes(each)))
      runtime.log(
        `Warning: A base_url names port ${port}. "launchpath serve" opens a port only when it starts.`,
      );
    runtime.log(`Launchpath reloaded ${typeof source === 'string' ? source : 'its config'}`);
    onLoad?.();
  }
  if (typeof source === 'string') watch(source);
  files.forEach(watch);
  return () => watched.forEach((file) => unwatchFile(file, reload));
}

function otherPorts(runtime: Runtime): number[] {
  const { protocol, port } = new URL(runtime.homeUrl);
  return tenantPorts(runtime, protocol.slice(0, -1), Number(port));
}
