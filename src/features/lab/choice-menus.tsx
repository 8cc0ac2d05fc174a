import type { ReactNode } from 'react';
import type { LabHub } from '../../../mock-idp/control/types.ts';
import { Menu } from '../../ui/controls.tsx';
import type { Choice } from './choice.ts';
import type { LabSelection } from './lab-record.ts';
import { PROTOCOL_NAMES } from './protocol-names.ts';

interface Props {
  hubs: LabHub[];
  choice: Choice;
  change: (selection: Partial<LabSelection>) => void;
}

export function ChoiceMenus({ hubs, choice: { hub, idp, home, app, user }, change }: Props): ReactNode {
  const usable = hubs.filter(({ apps }) => apps.length > 0);
  return (
    <div className="lab-menus">
      {usable.length > 1 && (
        <Menu
          label="Hub"
          value={hub.key}
          options={usable.map(({ key, name }) => [key, name])}
          onChange={(key) => change({ hub: key })}
        />
      )}
      <Menu
        label="Identity provider"
        value={idp?.id ?? ''}
        options={[
          ...hub.idps.map(({ id, name, protocol }): [string, string] => [
            id,
            `${name} · ${PROTOCOL_NAMES[protocol]} spoke`,
          ]),
          ['', `${hub.name} · the hub itself`],
        ]}
        onChange={(id) => change({ idp: id })}
      />
      <Menu
        label="User"
        value={user?.username ?? ''}
        options={
          home?.users.map(({ username, remark }) => [
            username,
            remark ? `${username} · ${remark}` : username,
          ]) ?? []
        }
        empty={home ? `${home.name} has no users` : `Your account at ${idp?.name}`}
        onChange={(username) => change({ user: username })}
      />
      <Menu
        label="Target app"
        value={String(app.id)}
        options={hub.apps.map(({ id, name, type_label }) => [String(id), `${name} · ${type_label}`])}
        onChange={(id) => change({ app: Number(id) })}
      />
    </div>
  );
}
