import { type ReactNode, useEffect, useRef } from 'react';
import type { LabAccounts, LabScimApp, ProvisioningTask } from '../../../mock-idp/control/types.ts';
import { ChangeFailure } from '../../control/change-failure.tsx';
import { useChange } from '../../control/use-change.ts';
import { type Loaded, useControl } from '../../control/use-control.ts';
import { Checkbox, SmallButton } from '../../ui/controls.tsx';
import { FailedTasks } from './failed-tasks.tsx';
import type { SendChange } from './use-provisioning.ts';

interface Props {
  app: LabScimApp;
  tasks: ProvisioningTask[];
  /** The id of the latest SCIM call to the app. */
  lastCall?: number;
  send: SendChange;
}

export function AccountsCard({ app, tasks, lastCall, send }: Props): ReactNode {
  const tenant = app.tenant.key;
  const [accounts, reloadAccounts] = useControl<LabAccounts>(`/lab/accounts?tenant=${tenant}&app=${app.id}`);
  const own = tasks.filter((task) => task.tenant === tenant && task.app_id === app.id);
  const queued = own.filter(({ status }) => status === 'queued').length;
  const change = useChange();
  const heading = useRef<HTMLHeadingElement>(null);
  const listedAt = useRef(lastCall);
  useEffect(() => {
    if (listedAt.current !== lastCall) reloadAccounts();
    listedAt.current = lastCall;
  }, [lastCall, reloadAccounts]);

  function post(path: string, input: object): void {
    change.run(() => send(path, 'POST', input));
  }

  // The pressed button goes away with its task, so the heading takes the focus.
  function retry({ id }: ProvisioningTask): void {
    heading.current?.focus();
    post('/provisioning/retry', { tenant, id });
  }

  return (
    <section className="card stack" aria-labelledby="accounts" aria-busy={change.busy}>
      <h2 id="accounts" ref={heading} tabIndex={-1}>
        Accounts in {app.name}
      </h2>
      <AccountList accounts={accounts} />
      <p role="status" className="muted small">
        {queued > 0 && `${queued === 1 ? 'One task waits' : `${queued} tasks wait`} for ${app.name}.`}
      </p>
      <FailedTasks tasks={own.filter(({ status }) => status === 'failed')} retry={retry} />
      <div className="actions provisioning-part">
        {app.down !== undefined && (
          <Checkbox checked={app.down} onChange={(down) => post('/lab/helpdesk', { down })}>
            Take {app.name} down
          </Checkbox>
        )}
        <SmallButton onClick={() => post('/provisioning/sync', { tenant, app: app.id })}>
          Send every user with access
        </SmallButton>
      </div>
      <ChangeFailure change={change} />
    </section>
  );
}

function AccountList({ accounts: loaded }: { accounts: Loaded<LabAccounts> }): ReactNode {
  if (loaded.status === 'loading') return <p className="muted">Asking the app…</p>;
  if (loaded.status === 'failed')
    return (
      <p className="muted provisioning-cause">The accounts could not be listed. {loaded.failure.cause}</p>
    );
  const { accounts, total } = loaded.value;
  if (accounts.length === 0) return <p className="muted">There are no accounts.</p>;
  return (
    <>
      <ul className="provisioning-list" aria-label="Accounts" tabIndex={0}>
        {accounts.map(({ username, active, groups }, index) => (
          <li key={index}>
            <span>
              {username} {groups.length > 0 && <span className="muted small">In {groups.join(', ')}</span>}
            </span>{' '}
            <span className={active ? 'badge active' : 'badge'}>{active ? 'Active' : 'Deactivated'}</span>
          </li>
        ))}
      </ul>
      {total > accounts.length && (
        <p className="muted small">
          These are {accounts.length} of {total} accounts.
        </p>
      )}
    </>
  );
}
