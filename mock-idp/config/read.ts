import { plainText } from '../formats/decode-text.ts';
import type { ConfigFiles } from './files.ts';
import { withoutJsonComments } from './json-comments.ts';
import { parseConfig } from './parse.ts';
import type { OnWarning } from './problems.ts';
import type { Config } from './schema.ts';
import { parseYaml } from './yaml-document.ts';
import { YamlValue } from './yaml-value.ts';

/** Reads a config from YAML or JSON text. Throws a `ConfigError` that names file and line. */
export function readConfig(source: string, file: string, files?: ConfigFiles, onWarning?: OnWarning): Config {
  const yaml = new YamlValue(parseYaml(withoutJsonComments(plainText(source)), file));
  return parseConfig(yaml.value, files, yaml, onWarning);
}
