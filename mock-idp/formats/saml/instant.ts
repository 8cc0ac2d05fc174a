import { quote, Refusal } from '../refusal.ts';

/** How long before and after its issue an assertion is valid, as at OneLogin. */
export const VALIDITY_MS = 3 * 60_000;

/** Milliseconds since the epoch as a SAML time, in whole seconds as OneLogin writes them. */
export function formatInstant(time: number): string {
  return new Date(time).toISOString().replace(/\.\d+Z$/, 'Z');
}

/** SAML core §1.3.3: an xs:dateTime, which is UTC when it names no zone. Any other text gives NaN. */
export function instantOf(value: string): number {
  const match = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)?$/.exec(value);
  return match ? Date.parse(match[1] ? value : `${value}Z`) : NaN;
}

export function parseInstant(value: string): number {
  const time = instantOf(value);
  if (!Number.isNaN(time)) return time;
  throw new Refusal({
    reason: 'saml-unreadable-time',
    title: 'The SAML message has an unreadable time',
    cause: `${quote(value)} is not an xs:dateTime.`,
    fix: 'Write times in UTC, such as 2030-01-31T09:30:00Z.',
  });
}
