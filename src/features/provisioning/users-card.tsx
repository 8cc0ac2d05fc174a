import { type ReactNode, type SubmitEvent, useRef, useState } from 'react';
import type { LabScimApp, LabScimUser } from '../../../mock-idp/control/types.ts';
import { ChangeFailure } from '../../control/change-failure.tsx';
import { useChange } from '../../control/use-change.ts';
import { Checkbox, Menu, SmallButton, TextField } from '../../ui/controls.tsx';
import type { SendChange } from './use-provisioning.ts';

export function UsersCard({ app, send }: { app: LabScimApp; send: SendChange }): ReactNode {
  const change = useChange();
  const [chosen, choose] = useState('');
  const menu = useRef<HTMLDivElement>(null);
  const user = app.users.find(({ id }) => String(id) === chosen);
  const query = `?tenant=${app.tenant.key}`;

  function add(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const fields = [...new FormData(event.currentTarget)].filter(([, value]) => value !== '');
    change.run(
      () => send<{ id: number }>(`/users${query}`, 'POST', Object.fromEntries(fields)),
      ({ id }) => choose(String(id)),
    );
  }

  function update(changes: object): void {
    change.run(() => send(`/users/${chosen}${query}`, 'PATCH', changes));
  }

  // The pressed button goes away with its user, so the menu takes the focus.
  function remove(): void {
    change.run(
      () => send(`/users/${chosen}${query}`, 'DELETE'),
      () => menu.current?.querySelector('select')?.focus(),
    );
  }

  return (
    <section className="card stack" aria-labelledby="users" aria-busy={change.busy}>
      <h2 id="users">Users at {app.tenant.name}</h2>
      <form className="provisioning-form" onSubmit={add}>
        <TextField label="Username" name="username" defaultValue="demo.joiner" required />
        <TextField label="First name" name="firstname" defaultValue="Demo" />
        <TextField label="Last name" name="lastname" defaultValue="Joiner" />
        <button className="button">Add user</button>
      </form>
      <div ref={menu} className="provisioning-part provisioning-user">
        <Menu
          label="User to change"
          value={user ? chosen : ''}
          options={[['', 'Choose a user'], ...app.users.map(optionFor)]}
          onChange={choose}
        />
        {user && <UserControls app={app} user={user} update={update} remove={remove} />}
        <p role="status" className="muted small">
          {user && describeAccess(app, user)}
        </p>
      </div>
      <ChangeFailure change={change} />
    </section>
  );
}

function optionFor({ id, username }: LabScimUser): [string, string] {
  return [String(id), username];
}

function describeAccess(app: LabScimApp, { username, status, granted }: LabScimUser): string {
  if (!granted) return `${username} has no access to ${app.name}. Give the role ${app.roles.join(' or ')}.`;
  return status === 'suspended' ? `${username} is suspended.` : `${username} has access to ${app.name}.`;
}

interface ControlsProps {
  app: LabScimApp;
  user: LabScimUser;
  update: (changes: object) => void;
  remove: () => void;
}

function UserControls({ app, user: { roles, status }, update, remove }: ControlsProps): ReactNode {
  const suspended = status === 'suspended';
  return (
    <>
      {app.tenant.roles.length > 0 && (
        <fieldset className="actions">
          <legend>Roles</legend>
          {app.tenant.roles.map((role) => (
            <Checkbox
              key={role}
              checked={roles.includes(role)}
              onChange={(given) =>
                update({ roles: given ? [...roles, role] : roles.filter((each) => each !== role) })
              }
            >
              {role}
            </Checkbox>
          ))}
        </fieldset>
      )}
      <div className="actions">
        <SmallButton onClick={() => update({ status: suspended ? 'active' : 'suspended' })}>
          {suspended ? 'Reactivate' : 'Suspend'}
        </SmallButton>
        <SmallButton onClick={remove}>Delete</SmallButton>
      </div>
    </>
  );
}
