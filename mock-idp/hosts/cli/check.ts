import { parseArgs } from 'node:util';
import { loadConfig } from '../node/load-config.ts';
import { type Command, onlyFile } from './command.ts';

export const check: Command = {
  usage: 'check FILE',
  help: 'Validates a config, and prints the world as it was understood, as JSON.',

  run(args) {
    const file = onlyFile(parseArgs({ args, allowPositionals: true }).positionals);
    console.log(JSON.stringify(loadConfig(file), null, 2));
  },
};
