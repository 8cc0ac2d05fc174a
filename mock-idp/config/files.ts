// The files that a config names.
import { messageOf } from '../refusal.ts';
import type { Path, Problem } from './problems.ts';
import type { Config } from './schema.ts';

/** A host's way to the files beside a config. */
export interface ConfigFiles {
  /** The file's whole path. Throws if it cannot be read. */
  locate(name: string): string;
}

/** Replaces the names of hook files with their whole paths. They are read at each run. */
export function locateHookFiles(config: Config, files: ConfigFiles): Problem[] {
  const problems: Problem[] = [];
  for (const [key, { hooks }] of Object.entries(config.tenants)) {
    const locate = (name: string, ...path: Path): string => {
      try {
        return files.locate(name);
      } catch (error) {
        problems.push({ path: ['tenants', key, 'hooks', 0, ...path], message: messageOf(error) });
        return name;
      }
    };
    for (const hook of hooks) {
      if (hook.file !== undefined) hook.file = locate(hook.file, 'file');
      for (const [name, file] of Object.entries(hook.modules))
        hook.modules[name] = locate(file, 'modules', name);
    }
  }
  return problems;
}
