import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { DEFAULT_CONFIG_FILE, unusedConfigNote } from '../node/config-file-name.ts';
import { type Command, readMockUrl, readPort, UsageError } from './command.ts';

export const run: Command = {
  usage: 'run [options] -- COMMAND...',
  help: `Runs a command so that the names under the config's domain lead to the mock.
  --config FILE   a YAML or JSON config, which is reloaded when it changes (default: the demo world)
  --port N        the mock's port (default: any free port)
  --state DIR     the folder that keeps the keys and the certificate (default: .launchpath)
  --url MOCK      joins the mock that runs at this URL, instead of starting a mock
The command gets the mock's URL in LAUNCHPATH_URL.
If a mock that you join needs a control token, put it in LAUNCHPATH_CONTROL_TOKEN.`,

  async run(args) {
    const end = args.indexOf('--');
    const [command, ...rest] = end < 0 ? [] : args.slice(end + 1);
    if (!command)
      throw new UsageError('Expected "--" and then a command, as in "launchpath run -- npm start".');
    const text = { type: 'string' } as const;
    const options = { config: text, port: text, state: text, url: text };
    const { config, port, state, url } = parseArgs({ args: args.slice(0, end), options }).values;
    if (url !== undefined && (config ?? port) !== undefined)
      throw new UsageError(
        '--url joins a mock that has its own config and port. Leave out --config and --port.',
      );
    if ((url ?? config) === undefined && existsSync(DEFAULT_CONFIG_FILE))
      console.warn(unusedConfigNote(`add --config ${DEFAULT_CONFIG_FILE}`));
    const mock = { config, state, port: readPort(port), url: url === undefined ? url : readMockUrl(url) };
    const { runCommand } = await import('../proxy/run-command.ts');
    await runCommand(command, rest, mock);
  },
};
