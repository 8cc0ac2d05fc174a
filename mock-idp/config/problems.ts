import { MAX_PROBLEMS } from './limits.ts';

export type Path = readonly PropertyKey[];

export interface Place {
  path: Path;
  file?: string;
  line?: number;
}

export interface Problem extends Place {
  message: string;
  /** If the problem is a duplicate, this is where the value first appears. */
  first?: Place;
}

/** Receives something that the config holds and the mock ignores. `describeProblem` makes a line of it. */
export type OnWarning = (warning: Problem) => void;

/** Everything that is wrong with a config, one problem a line. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    const listed = problems.slice(0, MAX_PROBLEMS);
    const more =
      problems.length > MAX_PROBLEMS ? [`There are more than these ${MAX_PROBLEMS} problems.`] : [];
    super([...listed.map(describeProblem), ...more].join('\n'));
    this.problems = listed;
  }
}

/** One line that gives the file, the line, the key and the message. */
export function describeProblem(problem: Problem): string {
  const { message, first } = problem;
  const cause = first ? `${message}, first at ${lineOf(first) || keyOf(first)}` : message;
  return [lineOf(problem), keyOf(problem), cause].filter(Boolean).join(': ');
}

function lineOf({ file, line }: Place): string {
  return [file, line].filter(Boolean).join(':');
}

function keyOf({ path }: Place): string {
  const parts = path.map((part) =>
    typeof part === 'number' ? `[${part}]` : `.${JSON.stringify(String(part).slice(0, 100)).slice(1, -1)}`,
  );
  return parts.join('').slice(1);
}
