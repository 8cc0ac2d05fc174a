import { describe, expect, test } from 'vitest';
import { ADA, FIND_ADA, scimMock } from './testing/scim-mock.ts';
import { TOKEN } from './testing/scim-server.ts';

describe('a user', () => {
  test("is created with OneLogin's look-up, headers and body", async () => {
    const { control, server, flush } = await scimMock();
    const { id } = await control.addUser(ADA);
    expect(await flush()).toEqual([
      {
        id: 1,
        tenant: 'hub',
        app: 'Wiki',
        app_id: 900,
        user: 'ada',
        user_id: id,
        action: 'create',
        status: 'done',
        detail: 'The account was created.',
      },
    ]);
    expect(server.received[1]!.headers).toMatchObject({
      authorization: `Bearer ${TOKEN}`,
      'content-type': 'application/json',
    });
    expect(server.received[1]!.body).toEqual({
      schemas: ['urn:ietf:params:scim:schemas:core:2.0:User'],
      userName: 'ada',
      name: { givenName: 'Ada', familyName: 'King' },
      emails: [{ value: 'ada@acme.test', type: 'work', primary: true }],
      active: true,
    });
    expect(server.calls()).toEqual([FIND_ADA, 'POST /Users']);
    expect(await flush()).toEqual([]);
  });

  test('is updated, suspended, reactivated and deleted in order, each with the data of its own change', async () => {
    const { control, server, results } = await scimMock();
    await control.addUser(ADA);
    await control.updateUser('ada', { lastname: 'Byron' });
    await control.updateUser('ada', { status: 'suspended' });
    await control.updateUser('ada', { status: 'active' });
    await control.deleteUser('ada');
    expect(await results()).toEqual([
      'create done',
      'update done',
      'suspend done',
      'reactivate done',
      'delete done',
    ]);
    const [created, ...puts] = server.received.flatMap(({ body }) => (body?.userName ? [body] : []));
    const whole = { ...created, name: { givenName: 'Ada', familyName: 'Byron' } };
    expect(created!.name).toMatchObject({ familyName: 'King' });
    expect(puts).toEqual([whole, { ...whole, active: false }, whole]);
    expect(server.calls()).toEqual([
      FIND_ADA,
      'POST /Users',
      'PUT /Users/u1?',
      'GET /Users/u1',
      'PUT /Users/u1?',
      'PUT /Users/u1?',
      'DELETE /Users/u1',
    ]);
    expect(server.users.size).toBe(0);
  });
});
