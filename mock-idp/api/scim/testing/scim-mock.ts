import type { Config } from '../../../config/schema.ts';
import type { AppInput } from '../../../control/types.ts';
import { viewOf } from '../../../core/directory/tenant-view.ts';
import { listEvents } from '../../../core/events/event-log.ts';
import { EVENT_TYPES } from '../../../core/events/event.ts';
import { exactFetch } from '../../../hosts/node/exact-fetch.ts';
import { demoConfig, testMock } from '../../../testing/test-mock.ts';
import { scimServer, TOKEN } from './scim-server.ts';

export const ADA = {
  username: 'ada',
  email: 'ada@acme.test',
  firstname: 'Ada',
  lastname: 'King',
  roles: ['Crew'],
};
export const FIND_ADA = 'GET /Users?filter=userName+eq+%22ada%22&';

/** The demo world with an app "Roster" for the role Crew, which only the user "old.hand" of the config has. */
export async function scimMock(scim: Partial<AppInput['scim']> = {}) {
  const server = await scimServer();
  const edit = ({ tenants: { hub } }: Config): void => {
    for (const app of hub!.apps) delete app.scim;
    Object.assign(hub!, {
      roles: [...hub!.roles, 'Crew', 'Pilots'],
      users: [...hub!.users, { id: 500, username: 'old.hand', roles: ['Crew'] }],
      apps: [
        ...hub!.apps,
        {
          id: 900,
          name: 'Roster',
          roles: ['Crew'],
          oidc: { client_id: 'scim-roster' },
          scim: { url: server.url, token: TOKEN, ...scim },
        },
      ],
    });
  };
  const mock = testMock(edit, { fetch: exactFetch });
  const flush = async () => (await mock.control.flushProvisioning()).tasks;
  /** Each task as "action status". */
  const results = async () => (await flush()).map(({ action, status }) => `${action} ${status}`);
  return {
    ...mock,
    server,
    flush,
    results,
    get config() {
      return demoConfig(edit);
    },
    /** The events about accounts in the app, each with OneLogin's id for its type. */
    events() {
      const sandbox = mock.runtime.sandboxes.get('default')!;
      const view = viewOf(
        { sandbox, party: 'mock', now: Date.now() },
        mock.runtime.world.tenants.get('hub')!,
      );
      return listEvents(view)
        .map(({ type, error }) => ({ id: EVENT_TYPES[type], error }))
        .filter(({ id }) => id >= 51 && id <= 65);
    },
    /** Adds Ada, whose account is then "u1", and forgets the calls that this took. */
    async withAda() {
      await mock.control.addUser(ADA);
      await flush();
      server.calls();
    },
  };
}
