import { constants } from 'node:os';
import spawn from 'cross-spawn';
import { quote } from '../../formats/refusal.ts';
import { type ServerOptions, startServer } from '../node/server.ts';
import { type Ending, endingOf } from './child-ending.ts';
import { commandEnvironment } from './command-environment.ts';
import { withProxy } from './with-proxy.ts';

type RunOptions = Pick<ServerOptions, 'config' | 'port' | 'state'> & { url?: string };

/** Runs a command whose requests for the mock's names reach the mock, and ends this process as the command ended. */
export async function runCommand(command: string, args: string[], options: RunOptions): Promise<void> {
  const { config, port = 0, state, url: joined } = options;
  const mock = joined
    ? { url: joined, close: async () => {} }
    : await startServer({ config, port, state, watch: true, log: console.warn });
  const ending = await withProxy({ url: mock.url, state }, (proxy, folder) => {
    const env = { ...commandEnvironment(proxy, folder, process.env), LAUNCHPATH_URL: mock.url };
    return endingOf(spawn(command, args, { env, stdio: 'inherit' })).catch((error) => notRun(command, error));
  }).finally(() => mock.close());

  // Node ignores a few signals, such as SIGPIPE. For those, the exit code is the one that a shell would give.
  process.exitCode = typeof ending === 'number' ? ending : 128 + constants.signals[ending];
  // SIGUSR1 is not raised again, because it would start Node's debugger.
  if (typeof ending === 'string' && ending !== 'SIGUSR1') process.kill(process.pid, ending);
}

/** The exit codes are a POSIX shell's. */
function notRun(command: string, { code }: NodeJS.ErrnoException): Ending {
  const isMissing = code === 'ENOENT';
  console.error(
    `Cannot run ${quote(command)}: ${isMissing ? 'there is no such program on the PATH' : `it is not executable (${code})`}.`,
  );
  return isMissing ? 127 : 126;
}
