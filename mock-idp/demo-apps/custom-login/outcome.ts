// Turns an answer of the login API into what the login page needs next.
import * as z from 'zod';
import { type ApiClient, expectAnswer } from './api-client.ts';

const user = z.object({ id: z.number(), username: z.string(), email: z.string() });
const challenge = z.object({
  user,
  state_token: z.string(),
  devices: z.array(z.object({ device_id: z.number(), device_type: z.string() })),
});
const authenticated = z.object({ user, session_token: z.string(), expires_at: z.string() });
const envelope = z.object({
  status: z.object({ error: z.boolean(), code: z.number(), message: z.string() }),
  data: z.array(z.union([challenge, authenticated])).nullish(),
});
const userApps = z.array(z.object({ id: z.number(), name: z.string() }));

interface AppLink {
  name: string;
  url: string;
}

export type Outcome =
  | { kind: 'refused'; code: number; message: string }
  | { kind: 'pending'; message: string }
  | ({ kind: 'mfa'; tenant: string } & z.output<typeof challenge>)
  | ({ kind: 'authenticated'; session_url: string; apps: AppLink[] } & z.output<typeof authenticated>);

export async function outcomeOf(api: ApiClient, answer: unknown): Promise<Outcome> {
  const { status, data } = expectAnswer(envelope, answer);
  const result = data?.[0];
  if (status.error) return { kind: 'refused', code: status.code, message: status.message };
  if (!result) return { kind: 'pending', message: status.message };
  if ('state_token' in result) return { kind: 'mfa', tenant: api.tenant.key, ...result };
  const apps = await appsOf(api, result.user.id);
  return { kind: 'authenticated', ...result, session_url: `${api.tenantUrl}/session_via_api_token`, apps };
}

/** Credentials that may only authenticate cannot list a user's apps. In that case the tenant's portal lists them. */
async function appsOf(api: ApiClient, userId: number): Promise<AppLink[]> {
  const apps = userApps.safeParse(await api.call({ step: '3', path: `/api/2/users/${userId}/apps` }));
  if (!apps.success) return [{ name: `Your apps at ${api.tenant.name}`, url: `${api.tenantUrl}/portal` }];
  return apps.data.map(({ id, name }) => ({ name, url: `${api.tenantUrl}/launch/${id}` }));
}
