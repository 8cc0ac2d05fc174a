import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { ConfigFiles } from '../../config/files.ts';
import { parseConfig } from '../../config/parse.ts';
import { ConfigError } from '../../config/problems.ts';
import { readConfig } from '../../config/read.ts';
import type { Config, ConfigInput } from '../../config/schema.ts';
import { messageOf } from '../../refusal.ts';
import { packageFile } from './package-files.ts';

/** A config, or the path of a YAML or JSON file that holds one. */
export type ConfigSource = ConfigInput | string;

/** Without a source, the demo world. Throws a `ConfigError`. */
export function loadConfig(source: ConfigSource = packageFile('mock-idp/config/demo-world.yaml')): Config {
  if (typeof source !== 'string') return parseConfig(source, filesIn('.'));
  return readConfig(readText(source), source, filesIn(dirname(source)));
}

function filesIn(folder: string): ConfigFiles {
  return {
    locate(name) {
      const file = resolve(folder, name);
      if (statSync(file, { throwIfNoEntry: false })?.isFile()) return file;
      throw new Error(`there is no file ${file}`);
    },
  };
}

function readText(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    throw new ConfigError([{ file, path: [], message: `cannot be read: ${messageOf(error)}` }]);
  }
}
