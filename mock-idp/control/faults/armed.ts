// The faults that are armed in a sandbox, and when each of them fires.
import type { TenantContext } from '../../core/http/context.ts';
import { checkRoom } from '../../core/sandbox/capacity.ts';
import { defineTable, type PartyView, sharedView } from '../../core/sandbox/table.ts';
import type { ArmedFault } from '../types.ts';
import type { FaultName } from './catalogue.ts';

export type Armed<Name extends FaultName = FaultName> = ArmedFault & { name: Name };

const queue = defineTable<Armed[]>('armed-faults');
const ROW = 'queue';
const MAX_ARMED = 1000;

/** Oldest first, which is the order in which they are spent. */
export function armedFaults(view: PartyView): Armed[] {
  return queue.get(sharedView(view), ROW) ?? [];
}

export function arm(view: PartyView, fault: Armed): void {
  checkRoom(armedFaults(view).length, MAX_ARMED, 'armed faults', 'Disarm them, or repeat one with "times".');
  queue.put(sharedView(view), ROW, [...armedFaults(view), fault]);
}

export function disarmAll(view: PartyView): void {
  queue.take(sharedView(view), ROW);
}

/** Spends the oldest fault that is a key of `effects`, is aimed at the app, and `applies` to this message. */
export function spendFault<Name extends FaultName>(
  context: TenantContext,
  appId: number,
  effects: Record<Name, unknown>,
  applies: (name: Name) => boolean = () => true,
): Armed<Name> | undefined {
  const all = armedFaults(context);
  // Tokens from the control API only prepare a test, so no fault changes them.
  if (all.length === 0 || context.step.to !== context.party) return undefined;
  const isCandidate = (each: Armed): each is Armed<Name> => each.name in effects;
  const fault = all.filter(isCandidate).find((each) => isAimedAt(context, appId, each) && applies(each.name));
  if (!fault) return undefined;
  if (--fault.times === 0) all.splice(all.indexOf(fault), 1);
  context.step.notes.push({ kind: 'fault', name: fault.name });
  return fault;
}

function isAimedAt(context: TenantContext, appId: number, { tenant, app = appId }: Armed): boolean {
  return tenant === undefined
    ? !standsForHub(context, appId)
    : tenant === context.tenant.key && app === appId;
}

/** Whether the app is another tenant of the mock, which has this one as a Trusted IdP. */
function standsForHub({ runtime, tenant }: TenantContext, appId: number): boolean {
  return [...runtime.world.tenants.values()].some((hub) =>
    hub.trusted_idps.some((idp) => 'tenant' in idp && idp.tenant === tenant.key && idp.app_id === appId),
  );
}
