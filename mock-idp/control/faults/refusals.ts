// The refusals that a fault sends in the place of an answer.
import type { Context } from '../../core/http/context.ts';
import { Refusal } from '../../formats/refusal.ts';
import type { Armed } from './armed.ts';

export const RETRY_AFTER_SECONDS = 1;

export function refusalBy(fault: Armed, status: number, code: string | undefined, title: string): Refusal {
  return new Refusal({ reason: 'fault', status, code, title, cause: causeOf(fault) });
}

export function causeOf({ name }: Armed): string {
  return `The fault ${name} was armed.`;
}

export function askToRetry({ headers }: Context): void {
  headers.push(['retry-after', `${RETRY_AFTER_SECONDS}`], ['access-control-expose-headers', 'Retry-After']);
}
