import { HUB, type TestMock } from '../../testing/test-mock.ts';

type Headers = Record<string, string>;

/** Calls a tenant's API with the given headers. A string body is sent as it is, anything else as JSON. */
export function apiCaller(mock: Pick<TestMock, 'fetch'>, defaults: Headers = {}, base = HUB) {
  const call = async (method: string, path: string, body?: unknown, headers: Headers = {}) => {
    const response = await mock.fetch(base + path, {
      method,
      headers: { 'content-type': 'application/json', ...defaults, ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined };
  };
  return {
    call,
    get: (path: string, headers?: Headers) => call('GET', path, undefined, headers),
    post: (path: string, body?: unknown, headers?: Headers) => call('POST', path, body, headers),
  };
}

/** A caller that holds an access token, by default for the demo world's credential. */
export async function apiClient(
  mock: Pick<TestMock, 'fetch'>,
  { id = 'api-client', secret = 'api-secret', base = HUB } = {},
) {
  const caller = apiCaller(mock, { authorization: `Basic ${btoa(`${id}:${secret}`)}` }, base);
  const { status, body } = await caller.post('/auth/oauth2/v2/token', { grant_type: 'client_credentials' });
  if (status !== 200) throw new Error(`No API token: ${JSON.stringify(body)}`);
  const token: string = body.access_token;
  return { token, ...apiCaller(mock, { authorization: `bearer ${token}` }, base) };
}

export const v1Error = (code: number, type: string, message: string) => ({
  status: { error: true, code, type, message },
});
