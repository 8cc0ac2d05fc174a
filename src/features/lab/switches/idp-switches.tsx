import type { ReactNode } from 'react';
import type { LabHub, TrustedIdpSwitches } from '../../../../mock-idp/control/types.ts';
import { TableHead } from '../table-head.tsx';
import { Group, type Send } from './group.tsx';

const SWITCHES: [keyof TrustedIdpSwitches, string][] = [
  ['default', 'Default'],
  ['send_login_hint', 'Send hint'],
  ['jit', 'JIT'],
];

const ABOUT =
  'The hub sends everyone straight to the default spoke. A hint tells the spoke who is coming. JIT gives a new user an account at the hub.';

export function IdpSwitches({ hub, send }: { hub: LabHub; send: Send }): ReactNode {
  if (hub.idps.length === 0)
    return <Group title="Trusted IdPs" about={`${hub.name} has none in the config.`} />;
  return (
    <Group title="Trusted IdPs" about={ABOUT}>
      <table className="lab-table">
        <TableHead names={['Spoke', ...SWITCHES.map(([, name]) => name)]} />
        <tbody>
          {hub.idps.map((idp) => (
            <tr key={idp.id}>
              <th scope="row">{idp.name}</th>
              {SWITCHES.map(([key, name]) => (
                <td key={key}>
                  <label className="checkbox">
                    <input
                      type="checkbox"
                      aria-label={`${name}: ${idp.name}`}
                      checked={idp[key]}
                      onChange={({ target }) =>
                        send('/trusted-idps', 'PATCH', {
                          tenant: hub.key,
                          idp: idp.id,
                          [key]: target.checked,
                        })
                      }
                    />
                  </label>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Group>
  );
}
