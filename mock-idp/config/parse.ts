import { miscasedAttributes } from './custom-attribute-case.ts';
import { checkAddresses, repeatedSamlIds } from './domain.ts';
import { type ConfigFiles, includeFiles } from './files.ts';
import { explain, toProblem, withinUnion } from './issues.ts';
import { MAX_PROBLEMS } from './limits.ts';
import { outlineOf } from './outline.ts';
import { ConfigError, type OnWarning, type Path, type Place, type Problem } from './problems.ts';
import { checkReferences } from './references.ts';
import { spellRoles } from './role-names.ts';
import { type Config, CONFIG_VERSION, configSchema } from './schema.ts';
import { tidy } from './tidy.ts';
import { isMapping } from './tree.ts';
import { includeUsers } from './users-file.ts';
import { findWarnings } from './warnings.ts';

/** The text that a config value was read from. */
export interface Origin {
  problems: Problem[];
  placeOf(path: Path): Place;
}

const NO_ORIGIN: Origin = { problems: [], placeOf: (path) => ({ path }) };

/**
 * Checks a config value and fills in its defaults. Throws a `ConfigError` with all that is wrong. Only a config
 * without errors gives warnings.
 */
export function parseConfig(
  input: unknown,
  files?: ConfigFiles,
  origin = NO_ORIGIN,
  onWarning?: OnWarning,
): Config {
  checkVersion(input, origin);
  const problems = [...origin.problems];
  const draft = tidy(configSchema, input, [], problems);
  if (files) includeFiles(draft, files, problems);
  const rows = includeUsers(draft, files, problems);
  spellRoles(draft);
  // A config is parsed only once, so it pays not to let Zod compile a parser.
  const { data, error } = configSchema.safeParse(draft, { error: explain, jitless: true });
  // Report each path once. Otherwise an unreadable file would also be reported as a bad certificate or bad
  // metadata.
  const known = new Set(problems.map(({ path }) => path.join('\n')));
  const issues = (error?.issues ?? [])
    .flatMap(withinUnion)
    .filter(({ path }) => path.length === 0 || !known.has(path.join('\n')));
  problems.push(...issues.slice(0, MAX_PROBLEMS + 1).map(toProblem));
  for (const problem of checkReferences(data ?? outlineOf(draft))) {
    if (problems.push(problem) > MAX_PROBLEMS) break;
  }
  if (data) problems.push(...checkAddresses(data));

  const place = <T extends Place>(at: T): T =>
    at.file ? at : { ...at, ...(rows.placeOf(at.path) ?? origin.placeOf(at.path)) };
  if (data && problems.length === 0) {
    const warnings = onWarning
      ? [...rows.warnings, ...miscasedAttributes(draft), ...findWarnings(draft), ...repeatedSamlIds(data)]
      : [];
    for (const warning of warnings.slice(0, MAX_PROBLEMS)) onWarning?.(place(warning));
    return data;
  }
  const placed = problems
    .slice(0, MAX_PROBLEMS + 1)
    .map((problem) => ({ ...place(problem), ...(problem.first && { first: place(problem.first) }) }));
  throw new ConfigError(placed.sort(byPlace));
}

/** Refuses an unknown version before anything else, because a newer format may have keys that look like mistakes. */
function checkVersion(input: unknown, origin: Origin): void {
  const version = isMapping(input) ? input.version : undefined;
  if ((typeof version !== 'string' && typeof version !== 'number') || !(Number(version) > CONFIG_VERSION))
    return;
  const message = `${Number(version)} is newer than this Launchpath, which reads version ${CONFIG_VERSION}: upgrade Launchpath`;
  throw new ConfigError([{ ...origin.placeOf(['version']), message }]);
}

function byPlace(one: Place, other: Place): number {
  return (one.file ?? '').localeCompare(other.file ?? '') || (one.line ?? 0) - (other.line ?? 0);
}
