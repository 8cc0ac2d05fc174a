// An id never passes to another user, role or app, because apps keep ids in their own records.
import { hashOf } from '../../formats/oidc-hashes.ts';
import { Refusal } from '../../formats/refusal.ts';
import { DEFAULT_SANDBOX } from '../sandbox/sandbox.ts';
import { defineTable } from '../sandbox/table.ts';
import type { TenantView } from './tenant-view.ts';

const REMEMBERED_SECONDS = 100 * 365 * 24 * 3600;

interface Use {
  kind: string;
  id: number;
  /** The sandbox's epoch when the entry was added. */
  epoch: string;
  /** A hash of the name under which the entry was added. */
  owner: string;
}

const uses = defineTable<Use>('used-ids', REMEMBERED_SECONDS);
const highest = defineTable<{ kind: string; id: number }>('highest-ids');
/** Only the default sandbox's row counts, since that sandbox is never deleted. */
const lastShared = defineTable<number>('last-shared-id');
const ROW = 'last';

export function highestUsedId(view: TenantView, kind: string): number {
  return highest.get(view, kind)?.id ?? 0;
}

export function markUsed(view: TenantView, kind: string, id: number): void {
  if (id > highestUsedId(view, kind)) highest.put(view, kind, { kind, id });
}

/** Gives an id from `lowest` up, which this function has given to no sandbox before. */
export function takeSharedId({ allowance, sandbox, party, now }: TenantView, lowest: number): number {
  const keeper = { sandbox: allowance?.sandboxes.get(DEFAULT_SANDBOX) ?? sandbox, party, now };
  const id = Math.max(lowest, (lastShared.get(keeper, ROW) ?? 0) + 1);
  lastShared.put(keeper, ROW, id);
  return id;
}

/** After a reset, the same name may have its id again, so that every test can add the same entry. */
export function claimId(view: TenantView, kind: string, id: number, name: string): void {
  const use: Use = { kind, id, epoch: view.sandbox.epoch, owner: hashOf(name) };
  const earlier = uses.get(view, `${kind} ${id}`);
  if (earlier && (earlier.epoch === use.epoch || earlier.owner !== use.owner))
    throw idWasUsed(view, kind, id);
  uses.put(view, `${kind} ${id}`, use);
  markUsed(view, kind, id);
}

export function idWasUsed({ tenant }: TenantView, kind: string, id: number): Refusal {
  return new Refusal({
    status: 409,
    reason: 'id-used-before',
    title: 'Id used before',
    cause: `The id ${id} belonged to an earlier ${kind} of ${tenant.name}, and an id is never used again.`,
    fix: 'Leave the id out, or give another.',
  });
}

/** Copies a tenant's used ids into the sandbox that a reset puts in place of its own. */
export function keepUsedIds(before: TenantView, after: TenantView): void {
  for (const use of uses.values(before)) uses.put(after, `${use.kind} ${use.id}`, use);
  for (const { kind, id } of highest.values(before)) markUsed(after, kind, id);
  for (const id of lastShared.values(before)) lastShared.put(after, ROW, id);
}
