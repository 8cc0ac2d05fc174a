import { expect } from 'vitest';
import { listEvents } from '../../core/events/event-log.ts';
import { viewOf } from '../../core/directory/tenant-view.ts';
import { type TestMock, testMock } from '../../testing/test-mock.ts';
import { apiClient } from './api-client.ts';

/** A mock, with a caller that holds a Manage All token. */
export async function writesApi(edit?: Parameters<typeof testMock>[0]) {
  const mock: TestMock = testMock(edit);
  const api = await apiClient(mock);
  const exported = async () => {
    const response = await mock.fetch('/_mock/config');
    expect(response.status).toBe(200);
    return response.json();
  };
  const events = () => {
    const view = { sandbox: mock.runtime.sandboxes.get('default')!, now: Date.now(), party: 'mock' };
    return listEvents(viewOf(view, mock.runtime.world.tenants.get('hub')!));
  };
  return {
    mock,
    exported,
    events,
    ...api,
    put: (path: string, body?: unknown) => api.call('PUT', path, body),
    read: async (path: string) => (await api.get(path)).body,
    /** Makes a call, and checks that it leaves the directory and the events as they were. */
    async unchangedBy(method: string, path: string, body?: unknown) {
      const before = [await exported(), events()];
      const answer = await api.call(method, path, body);
      expect([await exported(), events()]).toEqual(before);
      return answer;
    },
  };
}
