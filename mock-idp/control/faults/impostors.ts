// What a fault puts in the place of the right value.
import type { Context } from '../../core/http/context.ts';
import type { LoadedKey } from '../../core/keys/keys.ts';
import type { ResponseContent } from '../../formats/saml/build-response.ts';

export const HOUR_MS = 3_600_000;

/** It starts with the right value, so an app that compares by prefix or substring is caught too. */
export function nearMiss(value: unknown): string {
  return `${String(value)}-other`;
}

/** A key that no tenant publishes. The underscore keeps its name apart from any tenant's. */
export function strangerKey({ runtime }: Context): Promise<LoadedKey> {
  return runtime.keys.get('fault_stranger');
}

/** The times of the same SAML response, had it been sent an hour ago. */
export function anHourAgo({ now, authenticatedAt }: ResponseContent): Partial<ResponseContent> {
  return { now: now - HOUR_MS, authenticatedAt: authenticatedAt - HOUR_MS };
}
