import { quote } from '../../formats/refusal.ts';

export interface Command {
  usage: string;
  /** The help text: what the command does, and then one line for each option. */
  help: string;
  run(args: string[]): void | Promise<void>;
}

/** The command line itself is wrong. */
export class UsageError extends Error {}

export function onlyFile(positionals: string[]): string {
  const [file, ...others] = positionals;
  if (file === undefined || others.length > 0)
    throw new UsageError(`Expected one file, and got ${positionals.length}.`);
  return file;
}

export function readPort(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new UsageError(`The port is ${quote(text)}; expected a number from 0 to 65535.`);
}

export function readMockUrl(text: string): string {
  if (/^https?:\/\/[^?#]+$/i.test(text) && URL.canParse(text)) return text.replace(/\/+$/, '');
  throw new UsageError(`The mock's URL is ${quote(text)}; expected one such as http://localhost:3000.`);
}

/** The URL of the mock that a command joins, from its `--url` or else from the environment. */
export function runningMockUrl(flag: string | undefined): string {
  return readMockUrl(flag ?? (process.env.LAUNCHPATH_URL || 'http://localhost:3000'));
}

/** Reads `--timeout` in seconds, and gives milliseconds. */
export function readTimeout(text: string, maxSeconds: number): number {
  const milliseconds = Math.round(Number(text) * 1000);
  if (milliseconds > 0 && milliseconds <= maxSeconds * 1000) return milliseconds;
  throw new UsageError(`--timeout is ${quote(text)}; expected seconds, above 0 and at most ${maxSeconds}.`);
}
