// The app server's side of OneLogin's API. It keeps a masked copy of each call, for the page to show.
import * as z from 'zod';
import type { Tenant } from '../../core/directory/world.ts';
import type { Context } from '../../core/http/context.ts';
import { parseJson } from '../../core/http/fetch-json.ts';
import { tenantBase } from '../../core/http/urls.ts';
import { quote, Refusal } from '../../formats/refusal.ts';

export interface Call {
  /** Its place in the flow, such as "2a". */
  step: string;
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: string;
  status: number;
  answer?: string;
}

export interface ApiRequest {
  step: string;
  path: string;
  headers?: Record<string, string>;
  /** With a body the call is a POST. */
  body?: object;
}

export interface ApiClient {
  tenant: Tenant;
  tenantUrl: string;
  calls: Call[];
  /** The answer's JSON, whatever its status. */
  call(request: ApiRequest): Promise<unknown>;
}

const MASK = '••••••••';
const SECRET_FIELD = /^password$|_token$/;

export async function connect(context: Context): Promise<ApiClient> {
  const { tenant, clientId, secret } = findCredentials(context);
  const tenantUrl = tenantBase(context, tenant);
  const calls: Call[] = [];

  async function send(request: ApiRequest, scheme: string, credential: string): Promise<unknown> {
    const { step, path, body } = request;
    const [method, url] = [body ? 'POST' : 'GET', tenantUrl + path];
    const headers = { ...(body && { 'Content-Type': 'application/json' }), ...request.headers };
    const response = await context.fetch(url, {
      method,
      headers: { Authorization: `${scheme} ${credential}`, ...headers },
      body: JSON.stringify(body),
    });
    const answer = parseJson(await response.text());
    const shown = { headers: { Authorization: `${scheme} ${MASK}`, ...headers }, body: masked(body) };
    calls.push({ step, method, url, ...shown, status: response.status, answer: masked(answer) });
    return answer;
  }

  const basic = btoa(String.fromCharCode(...new TextEncoder().encode(`${clientId}:${secret}`)));
  const grant = { step: '2', path: '/auth/oauth2/v2/token', body: { grant_type: 'client_credentials' } };
  const token = expectAnswer(z.object({ access_token: z.string() }), await send(grant, 'Basic', basic));
  return { tenant, tenantUrl, calls, call: (request) => send(request, 'bearer', token.access_token) };
}

export function expectAnswer<T>(schema: z.ZodType<T>, answer: unknown): T {
  const parsed = schema.safeParse(answer);
  if (parsed.success) return parsed.data;
  const cause = `It answered ${quote(masked(answer, 0))}.`;
  throw new Refusal({
    reason: 'app-unexpected-api-answer',
    status: 424,
    title: 'The API gave an unexpected answer',
    cause,
  });
}

/** Takes the API credentials from the config. A real app would get them from the tenant's admin. */
function findCredentials({ runtime }: Context): { tenant: Tenant; clientId: string; secret: string } {
  for (const tenant of runtime.world.tenants.values()) {
    const usable = tenant.api_credentials.filter(({ scope }) => !scope.startsWith('Read'));
    const chosen = usable.find(({ scope }) => scope.startsWith('Manage')) ?? usable[0];
    if (chosen) return { tenant, clientId: chosen.client_id, secret: chosen.client_secret };
  }
  throw new Refusal({
    reason: 'app-no-api-credentials',
    status: 404,
    title: 'The app server has no API credentials',
    cause: 'No tenant in the config has api_credentials that may log a user in.',
    fix: 'Give a tenant api_credentials with the scope "Manage All".',
  });
}

function masked(value: unknown, indent = 2): string | undefined {
  return JSON.stringify(value, (name, field) => (field && SECRET_FIELD.test(name) ? MASK : field), indent);
}
