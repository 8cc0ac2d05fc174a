// The faults that are armed in a sandbox, and when each of them fires.
import type { TenantContext } from '../../core/http/context.ts';
import { checkRoom } from '../../core/sandbox/capacity.ts';
import { defineTable, type PartyView, sharedView } from '../../core/sandbox/table.ts';
import type { ArmedFault } from '../types.ts';
import type { FaultName } from './catalogue.ts';

export type Armed<Name extends FaultName = FaultName> = ArmedFault & {
  name: Name;
  /** The id of the step that armed it. */
  armedAt?: number;
  hasFired?: boolean;
  /** Why the fault did not fire on the last message of its kind. */
  passedOver?: string;
};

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

/**
 * Spends the oldest fault that is a key of `effects`, is aimed at the app, and meets no `obstacle` in this message.
 * Each of the others remembers why it did not fire. A call to the REST API has no app.
 */
export function spendFault<Name extends FaultName>(
  context: TenantContext,
  appId: number | undefined,
  effects: Partial<Record<Name, unknown>>,
  obstacle: (name: Name) => string | undefined = () => undefined,
): Armed<Name> | undefined {
  const all = armedFaults(context);
  // Tokens from the control API only prepare a test, so no fault changes them.
  if (all.length === 0 || context.step.to !== context.party) return undefined;
  let spent: Armed<Name> | undefined;
  for (const fault of all.filter((each): each is Armed<Name> => each.name in effects)) {
    const elsewhere = whyAimedElsewhere(context, appId, fault);
    const reason = obstacle(fault.name) ?? (spent && `The older fault ${spent.name} took the message.`);
    if (elsewhere) fault.passedOver ??= elsewhere;
    else if (reason) fault.passedOver = reason;
    else spent = fault;
  }
  if (!spent) return undefined;
  spent.hasFired = true;
  if (--spent.times === 0) all.splice(all.indexOf(spent), 1);
  context.step.notes.push({ kind: 'fault', name: spent.name });
  return spent;
}

function whyAimedElsewhere(
  context: TenantContext,
  appId: number | undefined,
  { tenant, app = appId }: Armed,
): string | undefined {
  const { key } = context.tenant;
  if (tenant === undefined)
    return appId !== undefined && standsForHub(context, appId)
      ? `The message went from the tenant "${key}" to its hub, and the fault does not name that tenant.`
      : undefined;
  if (tenant !== key) return `The fault is for the tenant "${tenant}", and the message came from "${key}".`;
  return app === appId ? undefined : `The fault is for app ${app}, and the message went to app ${appId}.`;
}

/** Whether the app is another tenant of the mock, which has this one as a Trusted IdP. */
function standsForHub({ runtime, tenant }: TenantContext, appId: number): boolean {
  return [...runtime.world.tenants.values()].some((hub) =>
    hub.trusted_idps.some((idp) => 'tenant' in idp && idp.tenant === tenant.key && idp.app_id === appId),
  );
}
