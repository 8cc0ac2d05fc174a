// Adds the rows of each tenant's `users_file` to its users.
import { messageOf } from '../formats/refusal.ts';
import { type ConfigFiles, textOf } from './files.ts';
import type { Path, Place, Problem } from './problems.ts';
import { tidy } from './tidy.ts';
import { mappingsAt } from './tree.ts';
import { userSchema } from './user-schema.ts';
import { readUsersCsv, type UserRow } from './users-csv.ts';

export interface IncludedUsers {
  warnings: Problem[];
  /** The CSV's file and line, if `path` is inside a user that came from one. */
  placeOf(path: Path): Place | undefined;
}

export function includeUsers(
  draft: unknown,
  files: ConfigFiles | undefined,
  problems: Problem[],
): IncludedUsers {
  const places = new Map<string, Omit<Place, 'path'>>();
  const warnings: Problem[] = [];
  const keyOf = (path: Path): string =>
    path
      .slice(0, 4)
      .map((part) => String(part).trim().toLowerCase())
      .join('\n');
  for (const [tenant, at] of mappingsAt(draft, ['tenants', '*'])) {
    const { users_file: name, users = [] } = tenant;
    if (typeof name !== 'string' || !Array.isArray(users)) continue;
    delete tenant.users_file;
    tenant.users = users;
    const rows = readRows(name.trim(), files, [...at, 'users_file'], problems, warnings);
    for (const { user, file, line } of rows) {
      const path = [...at, 'users', users.length];
      places.set(keyOf(path), { file, line });
      users.push(tidy(userSchema, user, path, problems));
    }
  }
  return {
    warnings,
    placeOf(path) {
      const place = places.get(keyOf(path));
      return place && { ...place, path: path.slice(4, 5) };
    },
  };
}

function readRows(
  name: string,
  files: ConfigFiles | undefined,
  path: Path,
  problems: Problem[],
  warnings: Problem[],
): UserRow[] {
  try {
    if (!files) throw new Error('this host cannot read files');
    return readUsersCsv(textOf(name, files.read(name)), files.locate(name), problems, warnings);
  } catch (error) {
    problems.push({ path, message: messageOf(error) });
    return [];
  }
}
