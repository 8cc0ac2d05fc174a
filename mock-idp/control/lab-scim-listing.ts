// Asks an app's own SCIM server for its accounts, so that the lab can show them.
import * as z from 'zod';
import type { ScimSettings } from '../config/scim-schema.ts';
import type { TenantContext } from '../core/http/context.ts';
import { parseJson } from '../core/http/fetch-json.ts';
import { callGuarded } from '../core/http/guarded-call.ts';
import { unusableReply } from '../core/http/outside-reply.ts';
import { absoluteUrl } from '../core/http/urls.ts';
import { quote } from '../formats/refusal.ts';
import { MAX_USERS } from './lab-world.ts';
import type { LabAccounts, LabListingLabel } from './types.ts';

const label: LabListingLabel = 'List accounts for the lab';

const listResponse = z.object({
  totalResults: z.number(),
  Resources: z
    .array(
      z.object({
        userName: z.string(),
        active: z.boolean().nullish(),
        groups: z.array(z.object({ display: z.string().nullish() })).nullish(),
      }),
    )
    .nullish(),
});

export async function listByScim(
  context: TenantContext,
  app: string,
  scim: ScimSettings,
): Promise<LabAccounts> {
  const url = `${absoluteUrl(context, scim.url).replace(/\/+$/, '')}/Users?count=${MAX_USERS}&startIndex=1`;
  const headers = new Headers(scim.token ? { authorization: `Bearer ${scim.token}` } : {});
  for (const [name, value] of Object.entries(scim.headers)) headers.set(name, value);
  const { ok, status, text, mask } = await callGuarded(context, { method: 'GET', url, headers, label, app });
  const list = ok && listResponse.safeParse(parseJson(text)).data;
  if (!list)
    throw unusableReply(`${quote(url)} answered ${status}, with no list of users: ${quote(mask(text))}.`);
  return {
    total: list.totalResults,
    accounts: (list.Resources ?? []).slice(0, MAX_USERS).map(({ userName, active, groups }) => ({
      username: userName,
      active: active !== false,
      groups: groups?.flatMap(({ display }) => display ?? []) ?? [],
    })),
  };
}
