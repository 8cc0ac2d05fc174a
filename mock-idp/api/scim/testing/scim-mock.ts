import type { AppInput } from '../../../control/types.ts';
import { exactFetch } from '../../../hosts/node/exact-fetch.ts';
import { testMock } from '../../../testing/test-mock.ts';
import { scimServer, TOKEN } from './scim-server.ts';

export const ADA = {
  username: 'ada',
  email: 'ada@acme.test',
  firstname: 'Ada',
  lastname: 'King',
  roles: ['Crew'],
};
export const FIND_ADA = 'GET /Users?filter=userName+eq+%22ada%22&';

/** The demo world with an app "Wiki" for the role Crew, which only the user "old.hand" of the config has. */
export async function scimMock(scim: Partial<AppInput['scim']> = {}) {
  const server = await scimServer();
  const mock = testMock(
    ({ tenants: { hub } }) => {
      for (const app of hub!.apps) delete app.scim;
      Object.assign(hub!, {
        roles: [...hub!.roles, 'Crew', 'Pilots'],
        users: [...hub!.users, { id: 500, username: 'old.hand', roles: ['Crew'] }],
        apps: [
          ...hub!.apps,
          {
            id: 900,
            name: 'Wiki',
            roles: ['Crew'],
            oidc: { client_id: 'scim-wiki' },
            scim: { url: server.url, token: TOKEN, ...scim },
          },
        ],
      });
    },
    { fetch: exactFetch },
  );
  const flush = async () => (await mock.control.flushProvisioning()).tasks;
  /** Each task as "action status". */
  const results = async () => (await flush()).map(({ action, status }) => `${action} ${status}`);
  return {
    ...mock,
    server,
    flush,
    results,
    /** Adds Ada, whose account is then "u1", and forgets the calls that this took. */
    async withAda() {
      await mock.control.addUser(ADA);
      await flush();
      server.calls();
    },
  };
}
