import type * as z from 'zod';
import { type ConfigFiles, locateHookFiles } from './files.ts';
import { ConfigError, type Problem } from './problems.ts';
import { checkReferences } from './references.ts';
import { type Config, configSchema } from './schema.ts';

/** Checks a config value and fills in its defaults. Throws a `ConfigError`. */
export function parseConfig(input: unknown, files?: ConfigFiles): Config {
  const result = configSchema.safeParse(input);
  if (!result.success) throw new ConfigError(result.error.issues.flatMap(toProblems));
  const problems = [...checkReferences(result.data), ...(files ? locateHookFiles(result.data, files) : [])];
  if (problems.length > 0) throw new ConfigError(problems);
  return result.data;
}

function toProblems(issue: z.core.$ZodIssue): Problem[] {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({ path: [...issue.path, key], message: 'is not a known key' }));
  }
  const message = issue.code === 'invalid_key' ? issue.issues[0]?.message : undefined;
  return [{ path: issue.path, message: message ?? issue.message }];
}
