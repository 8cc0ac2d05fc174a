import type { ChildProcess } from 'node:child_process';

const SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];

/** An exit code, or the signal that ended the process. */
export type Ending = number | NodeJS.Signals;

/** Passes this process's signals on to the child until the child ends. */
export function endingOf(
  child: ChildProcess,
  pass = (signal: NodeJS.Signals): void => void child.kill(signal),
): Promise<Ending> {
  for (const signal of SIGNALS) process.on(signal, pass);
  return new Promise<Ending>((resolve, reject) => {
    child.on('error', reject).once('exit', (code, signal) => resolve(signal ?? code ?? 1));
  }).finally(() => SIGNALS.forEach((signal) => process.off(signal, pass)));
}
