import { type ReactNode, useEffect, useState } from 'react';
import type { LabHub, Push } from '../../../../mock-idp/control/types.ts';
import { callControl } from '../../../control/call-control.ts';
import { useControl } from '../../../control/use-control.ts';
import { SmallButton } from '../../../ui/controls.tsx';
import { Group, type Send } from './group.tsx';

const PROTECT = 'OneLogin Protect';

interface Props {
  /** The lab reads the hub again after every control call. Each new value makes the pushes and devices load again. */
  hub: LabHub;
  send: Send;
}

export function Pushes({ hub, send }: Props): ReactNode {
  const [pushes, reload] = usePushes(hub);
  const mfaUser = hub.users.find((user) => user.needs_mfa);
  return (
    <Group
      title={PROTECT}
      about="Approve or deny a push here, in place of the phone. During a launch, do this in a second tab."
    >
      {pushes.map(({ tenant, tenantName, user }) => (
        <div key={`${tenant} ${user}`} role="group" aria-label={`Push for ${user}`} className="actions">
          <span>
            <strong>{user}</strong> <span className="muted small">at {tenantName}</span>
          </span>
          <SmallButton onClick={() => send('/pushes', 'POST', { tenant, user, answer: 'approve' })}>
            Approve
          </SmallButton>
          <SmallButton onClick={() => send('/pushes', 'POST', { tenant, user, answer: 'deny' })}>
            Deny
          </SmallButton>
        </div>
      ))}
      <div className="actions">
        <SmallButton onClick={reload}>Check for pushes</SmallButton>
        {pushes.length === 0 && <span className="small">None is waiting.</span>}
      </div>
      {mfaUser && <AddProtect key={hub.key} hub={hub} username={mfaUser.username} send={send} />}
    </Group>
  );
}

interface WaitingPush {
  tenant: string;
  tenantName: string;
  user: string;
}

/** Lists the pushes of the hub and its spokes. A user is listed once, because an answer goes to their newest push. */
function usePushes(hub: LabHub): [WaitingPush[], reload: () => void] {
  const [pushes, setPushes] = useState<WaitingPush[]>([]);
  const [round, setRound] = useState(0);
  useEffect(() => {
    let wanted = true;
    const tenants = [hub, ...hub.idps.flatMap((idp) => idp.directory ?? [])];
    const lists = [...new Map(tenants.map(({ key, name }) => [key, name]))].map(
      async ([tenant, tenantName]) => {
        const answer = await callControl<Push[]>(`/pushes?tenant=${tenant}`);
        const users = new Set(answer.status === 'ok' ? answer.value.map(({ user }) => user) : []);
        return [...users].map((user) => ({ tenant, tenantName, user }));
      },
    );
    void Promise.all(lists).then((all) => wanted && setPushes(all.flat()));
    return () => void (wanted = false);
  }, [hub, round]);
  return [pushes, () => setRound((count) => count + 1)];
}

interface Account {
  username: string;
  mfa_devices: { id: number; type: string }[];
}

/** Adds Protect to a user of the hub, where the API and the custom login page can try it. */
function AddProtect({ hub, username, send }: Props & { username: string }): ReactNode {
  const [users, reload] = useControl<Account[]>(`/users?tenant=${hub.key}`);
  useEffect(reload, [hub, reload]);
  const devices =
    users.status === 'ok' && users.value.find((user) => user.username === username)?.mfa_devices;
  if (!devices) return null;
  if (devices.some(({ type }) => type === PROTECT))
    return (
      <p className="small">
        {username} has {PROTECT}.
      </p>
    );
  const device = { id: Math.max(0, ...devices.map(({ id }) => id)) + 1, type: PROTECT };
  const changes = { tenant: hub.key, mfa_devices: [...devices, device] };
  return (
    <div className="actions">
      <SmallButton onClick={() => send(`/users/${encodeURIComponent(username)}`, 'PATCH', changes)}>
        Add Protect to {username}
      </SmallButton>
    </div>
  );
}
