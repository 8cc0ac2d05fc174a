import * as z from 'zod';
import type { Context } from '../../core/http/context.ts';
import { fetchJson } from '../../core/http/fetch-json.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import type { Client } from './provider.ts';
import type { Tokens } from './token-request.ts';

/** What a provider says of a user: claims, or the fields of its profile endpoint. */
export type Profile = Record<string, unknown>;

export function fetchProfile(context: Context, url: string, { access_token }: Tokens): Promise<Profile> {
  return fetchJson(context, url, z.record(z.string(), z.unknown()), {
    headers: { accept: 'application/json', authorization: `Bearer ${access_token}` },
  });
}

export function requireEmail({ providerName }: Client, profile: Profile): string {
  if (typeof profile.email === 'string' && profile.email.trim()) return profile.email.trim();
  throw new Refusal({
    reason: 'client-no-email',
    status: 403,
    title: `${providerName} sent no email address`,
    cause: `Its email field holds ${quote(profile.email)}. The fields are: ${quoteAll(Object.keys(profile))}.`,
    fix: 'Give the user an email address there, and ask for a scope that releases it.',
  });
}

/** The profile in the shape of SAML attributes: each field a list of texts. */
export function attributesOf(profile: Profile): [name: string, values: string[]][] {
  return Object.entries(profile).map(([name, value]) => [
    name,
    [value]
      .flat()
      .filter((item) => item !== null)
      .map((item) => (typeof item === 'string' ? item : JSON.stringify(item))),
  ]);
}
