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
