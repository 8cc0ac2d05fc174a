export type Path = readonly PropertyKey[];

export interface Problem {
  path: Path;
  message: string;
  file?: string;
  line?: number;
}

/** Everything that is wrong with a config, one problem a line. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    super(problems.map(describe).join('\n'));
    this.problems = problems;
  }
}

function describe({ file, line, path, message }: Problem): string {
  const place = [file, line].filter(Boolean).join(':');
  const key = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`)).join('');
  return [place, key.slice(1), message].filter(Boolean).join(': ');
}
