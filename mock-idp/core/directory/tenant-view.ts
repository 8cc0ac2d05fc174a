import type { Scope } from '../sandbox/table.ts';
import type { Tenant } from './world.ts';

/** A tenant as one sandbox has it. */
export interface Realm extends Scope {
  tenant: Tenant;
}
