import { describeProblem, type OnWarning } from '../../config/problems.ts';

/** Gives the callback for `loadConfig` that writes each warning as a line of the log. */
export function warningsTo(log: ((line: string) => void) | undefined): OnWarning {
  return (warning) => log?.(`Warning: ${describeProblem(warning)}`);
}
