import type { Tenant } from '../core/directory/world.ts';

const FIRST_ACCOUNT_ID = 100_001;

export function accountIdOf({ position }: Tenant): number {
  return FIRST_ACCOUNT_ID + position;
}
