// Keeps passwords and secrets out of what the trace shows.
import { directory } from '../core/directory/directory.ts';
import { tenantViews } from '../core/directory/tenant-view.ts';
import type { Context } from '../core/http/context.ts';
import { MASK } from '../core/http/header-masker.ts';

export { MASK };

export type IsSecret = (name: string) => boolean;

export const isUsualSecret: IsSecret = (name) =>
  /pass(word|wd|phrase)?([_-]?confirm(ation)?)?$|pwd|secret/i.test(name);

/** Besides the usual names, a forms-based app's password field can be called anything. */
export function secretNames(context: Context): IsSecret {
  const fields = tenantViews(context).flatMap((view) =>
    directory.apps.list(view).flatMap((app) => app.form?.password_field ?? []),
  );
  const custom = new Set(fields);
  return (name) => isUsualSecret(name) || custom.has(name);
}

export function maskFields(fields: object, isSecret: IsSecret, depth = 0): Record<string, unknown> {
  const mask = (value: unknown, level: number): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (level > 20) return '…';
    return Array.isArray(value)
      ? value.map((item) => mask(item, level + 1))
      : maskFields(value, isSecret, level + 1);
  };
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name, isSecret(name) ? MASK : mask(value, depth)]),
  );
}

/** Leaves the rest of the URL as it was written. */
export function maskUrl(url: string, isSecret: IsSecret): string {
  return url.replace(/(?<=[?&#])([^=&#?]+)=[^&#]*/g, (pair, name: string) =>
    [...new URLSearchParams(pair).keys()].some(isSecret) ? `${name}=${MASK}` : pair,
  );
}
