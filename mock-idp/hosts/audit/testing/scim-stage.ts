// A mock whose app "Wiki" is provisioned to a scimmy server, which a test may give a flaw.
import { onTestFinished } from 'vitest';
import { scimServer, TOKEN } from '../../../api/scim/testing/scim-server.ts';
import { TEST_STATE } from '../../../testing/test-mock.ts';
import { startServer } from '../../node/server.ts';

export const REAL_USER = { id: 'real', userName: 'ada', active: true };
export const REAL_GROUP = { id: 'crew', displayName: 'Crew', members: [{ value: 'real' }] };

/** The server starts with an account and a group that the audit must leave alone. */
export async function startScimStage(scim = {}, change?) {
  const server = await scimServer();
  server.users.set('real', structuredClone(REAL_USER));
  server.groups.set('crew', structuredClone(REAL_GROUP));
  const settings = { url: server.url, token: TOKEN, groups: true, ...scim };
  const hub = {
    roles: ['Crew'],
    users: [{ username: 'ada', email: 'ada@acme.test', roles: ['Crew'] }, { username: 'bo' }],
    apps: [
      { id: 900, name: 'Wiki', roles: ['Crew'], quicklink: { url: 'http://wiki.test' }, scim: settings },
    ],
  };
  const config = { tenants: { hub } };
  change?.(hub, config);
  const mock = await startServer({ port: 0, state: TEST_STATE, config });
  onTestFinished(mock.close);
  return { server, mock, url: mock.url };
}
