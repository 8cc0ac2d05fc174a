import { expect, test } from 'vitest';
import { testMock } from '../testing/test-mock.ts';

async function accountsFrom(answer: Response) {
  const scim = { url: 'https://app.test/scim/', token: 'a-secret-token' };
  const mock = testMock();
  const requests: Request[] = [];
  mock.runtime.fetch = async (request) => (requests.push(request), answer);
  await mock.control.addApp({ name: 'Mine', roles: ['Support'], quicklink: { url: '/' }, scim });
  const response = await mock.fetch('/_mock/lab/accounts?app=Mine');
  return { status: response.status, body: await response.json(), requests };
}

test("an outside app's accounts are read from its SCIM server, with its token", async () => {
  const Resources = [{ userName: 'one', active: false, groups: [{ display: 'Staff' }] }, { userName: 'two' }];
  const { body, requests } = await accountsFrom(Response.json({ totalResults: 300, Resources }));
  expect(requests.map(({ url, headers }) => [url, headers.get('authorization')])).toEqual([
    ['https://app.test/scim/Users?count=100&startIndex=1', 'Bearer a-secret-token'],
  ]);
  expect(body).toEqual({
    total: 300,
    accounts: [
      { username: 'one', active: false, groups: ['Staff'] },
      { username: 'two', active: true, groups: [] },
    ],
  });
});

test.each([200, 401])('an answer of %i that is no list is quoted, without the token', async (status) => {
  const answer = await accountsFrom(new Response('Who is a-secret-token?', { status }));
  expect(answer.status).toBeGreaterThanOrEqual(400);
  expect(answer.body.cause).toContain(`answered ${status}, with no list of users: "Who is ********?"`);
});

test('an app without scim has no accounts to list', async () => {
  const response = await testMock().fetch('/_mock/lab/accounts?app=Wiki');
  expect([response.status, (await response.json()).reason]).toEqual([404, 'app-without-scim']);
});
