import { readFileSync } from 'node:fs';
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
  return typeof source === 'string' ? readConfig(readText(source), source) : parseConfig(source);
}

function readText(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    throw new ConfigError([{ file, path: [], message: `cannot be read: ${messageOf(error)}` }]);
  }
}
