import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { DEFAULT_CONFIG_FILE } from '../node/config-file-name.ts';
import { warningsTo } from '../node/config-warnings.ts';
import { loadConfig } from '../node/load-config.ts';
import { type Command, onlyFile, UsageError } from './command.ts';

export const check: Command = {
  usage: 'check [FILE]',
  help: `Validates a config, and prints the world as it was understood, as JSON.
Without a file, it checks ${DEFAULT_CONFIG_FILE}.`,

  run(args) {
    const { positionals } = parseArgs({ args, allowPositionals: true });
    if (positionals.length === 0 && !existsSync(DEFAULT_CONFIG_FILE))
      throw new UsageError(
        `Expected one file, and got none. This folder has no ${DEFAULT_CONFIG_FILE} either.`,
      );
    const file = positionals.length === 0 ? DEFAULT_CONFIG_FILE : onlyFile(positionals);
    console.log(JSON.stringify(loadConfig(file, undefined, warningsTo(console.warn)), null, 2));
  },
};
