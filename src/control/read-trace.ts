import type { TenantInfo, TraceIndex, TraceStep } from '../../mock-idp/control/types.ts';
import type { Answer } from './call-control.ts';

export interface Trace {
  epoch: string;
  steps: TraceStep[];
  tenants: TenantInfo[];
}

export type Get = <T>(path: string) => Promise<Answer<T>>;

/** Fetches only what `known` lacks, and returns `known` itself if nothing has changed. */
export async function readTrace(get: Get, known?: Trace): Promise<Answer<Trace>> {
  const index = await get<TraceIndex>('/trace/index');
  if (index.status === 'failed') return index;
  const { epoch, ids } = index.value;
  const current = known?.epoch === epoch ? known : undefined;
  const held = new Set(current?.steps.map(({ id }) => id));
  const firstMissing = ids.find((id) => !held.has(id));
  if (current && firstMissing === undefined && ids.length === held.size)
    return { status: 'ok', value: current };

  const [tenants, fresh] = await Promise.all([
    current ? ok(current.tenants) : get<TenantInfo[]>('/tenants'),
    firstMissing === undefined ? ok([]) : get<TraceStep[]>(`/trace?after=${firstMissing - 1}`),
  ]);
  if (tenants.status === 'failed') return tenants;
  if (fresh.status === 'failed') return fresh;
  const listed = new Set(ids);
  const kept = current?.steps.filter(({ id }) => listed.has(id) && id < (firstMissing ?? Infinity)) ?? [];
  return ok({ epoch, tenants: tenants.value, steps: [...kept, ...fresh.value] });
}

function ok<T>(value: T): Answer<T> {
  return { status: 'ok', value };
}
