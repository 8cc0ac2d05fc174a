// Asks an app's own SCIM server for its accounts, so that the lab can show them.
import * as z from 'zod';
import { requestOnce, type Target, urlOf } from '../api/scim/request.ts';
import { parseJson } from '../core/http/fetch-json.ts';
import { unusableReply } from '../core/http/outside-reply.ts';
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

export async function listByScim(target: Target): Promise<LabAccounts> {
  const path = `/Users?count=${MAX_USERS}&startIndex=1`;
  const { ok, status, text, mask } = await requestOnce(target, { label, method: 'GET', path });
  const list = ok && listResponse.safeParse(parseJson(text)).data;
  if (!list)
    throw unusableReply(
      `${quote(urlOf(target, path))} answered ${status}, with no list of users: ${quote(mask(text))}.`,
    );
  return {
    total: list.totalResults,
    accounts: (list.Resources ?? []).slice(0, MAX_USERS).map(({ userName, active, groups }) => ({
      username: userName,
      active: active !== false,
      groups: groups?.flatMap(({ display }) => display ?? []) ?? [],
    })),
  };
}
