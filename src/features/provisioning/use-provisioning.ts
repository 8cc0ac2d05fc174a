import { useCallback, useEffect, useRef, useState } from 'react';
import type { LabScimApp, ProvisioningTask, ProvisioningTasks } from '../../../mock-idp/control/types.ts';
import { type Answer, callControl } from '../../control/call-control.ts';
import type { LiveTraceState } from '../../control/use-live-trace.ts';

interface Snapshot {
  apps: LabScimApp[];
  tasks: ProvisioningTask[];
}

/** Makes a control call, and resolves once the page shows its effect on the directory. */
export type SendChange = <T>(path: string, method: string, input?: object) => Promise<Answer<T>>;

async function readSnapshot(): Promise<Answer<Snapshot>> {
  const [apps, tasks] = await Promise.all([
    callControl<LabScimApp[]>('/lab/scim-apps'),
    callControl<ProvisioningTasks>('/provisioning/tasks'),
  ]);
  if (apps.status === 'failed') return apps;
  if (tasks.status === 'failed') return tasks;
  return { status: 'ok', value: { apps: apps.value, tasks: tasks.value.tasks } };
}

export function useProvisioning({ trace, refresh }: LiveTraceState): {
  snapshot?: Answer<Snapshot>;
  send: SendChange;
  reload: () => void;
} {
  const [snapshot, setSnapshot] = useState<Answer<Snapshot>>();
  const rounds = useRef({ asked: 0, shown: 0 });
  const read = useCallback(async () => {
    const round = ++rounds.current.asked;
    const answer = await readSnapshot();
    // Answers can arrive out of order, and an older one must not replace a newer one.
    if (round < rounds.current.shown) return;
    rounds.current.shown = round;
    setSnapshot(answer);
  }, []);
  const reload = useCallback(() => void read(), [read]);
  // A change may also come from elsewhere, such as the REST API, and the trace then grows.
  useEffect(reload, [reload, trace]);

  async function send<T>(path: string, method: string, input?: object): Promise<Answer<T>> {
    const answer = await callControl<T>(path, method, input);
    await read();
    // The controls do not wait for this, since a dead server takes a while to fail.
    void callControl('/provisioning/flush', 'POST').then(read).then(refresh);
    return answer;
  }
  return { snapshot, send, reload };
}
