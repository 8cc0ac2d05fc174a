import type { PartyView } from '../sandbox/table.ts';
import type { Tenant } from './world.ts';

/** A tenant as one sandbox has it. */
export interface TenantView extends PartyView {
  tenant: Tenant;
}
