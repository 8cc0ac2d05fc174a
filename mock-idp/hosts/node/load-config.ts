import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { ConfigFiles } from '../../config/files.ts';
import { parseConfig } from '../../config/parse.ts';
import { ConfigError, type OnWarning } from '../../config/problems.ts';
import { readConfig } from '../../config/read.ts';
import type { Config, ConfigInput } from '../../config/schema.ts';
import { messageOf } from '../../formats/refusal.ts';
import { packageFile } from './package-files.ts';
import { readBytes, readTextFile } from './text-file.ts';

/** A config, or the path of a YAML or JSON file that holds one. */
export type ConfigSource = ConfigInput | string;

type OnFile = (file: string) => void;

/**
 * Loads a config, or the demo world if there is no source. It calls `onFile` for each file that the config
 * names and `onWarning` for each part that the mock ignores. It throws a `ConfigError` if the config is wrong.
 */
export function loadConfig(
  source: ConfigSource = packageFile('mock-idp/config/demo-world.yaml'),
  onFile?: OnFile,
  onWarning?: OnWarning,
): Config {
  if (typeof source !== 'string') return parseConfig(source, filesIn('.', onFile), undefined, onWarning);
  return readConfig(readText(source), source, filesIn(dirname(source), onFile), onWarning);
}

function filesIn(folder: string, onFile?: OnFile): ConfigFiles {
  const locate = (name: string): string => {
    // A config that was written on Windows may have backslashes in its paths.
    const file = resolve(folder, name.replaceAll('\\', '/'));
    onFile?.(file);
    if (statSync(file, { throwIfNoEntry: false })?.isFile()) return file;
    throw new Error(`there is no file ${file}`);
  };
  return { locate, read: (name) => readBytes(locate(name)) };
}

function readText(file: string): string {
  try {
    return readTextFile(file);
  } catch (error) {
    throw new ConfigError([{ file, path: [], message: `cannot be read: ${messageOf(error)}` }]);
  }
}
