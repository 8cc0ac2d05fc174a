export const SANDBOX_HEADER = 'Launchpath-Sandbox';
export const SANDBOX_COOKIE = 'launchpath_sandbox';
/** Follows the id in the cookie of a saved browser state, so that the mock can tell when that state is stale. */
export const SAVED_SUFFIX = '.saved';

export function withoutSavedSuffix(name: string): string {
  return name.endsWith(SAVED_SUFFIX) ? name.slice(0, -SAVED_SUFFIX.length) : name;
}
