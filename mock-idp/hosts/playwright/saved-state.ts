// Playwright's `storageState`: which sandbox a saved one belongs to, and noticing when a test saves one.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { APIRequestContext, BrowserContextOptions, Cookie } from '@playwright/test';
import * as z from 'zod';
import { parseJson } from '../../core/http/fetch-json.ts';
import { SANDBOX_COOKIE, SAVED_SUFFIX, withoutSavedSuffix } from '../../core/sandbox/sandbox-names.ts';
import { DEFAULT_SANDBOX } from '../../core/sandbox/sandbox.ts';

type StoredCookie = Pick<Cookie, 'name' | 'value' | 'domain'>;

const SESSION_COOKIE = /^launchpath_(idp|sp)_/;
const stateFile = z.object({
  cookies: z.array(z.object({ name: z.string(), value: z.string(), domain: z.string() })),
});

/** A file that cannot be read has no cookies here. Playwright reports it to the tests that need it. */
export async function cookiesIn(state: BrowserContextOptions['storageState']): Promise<StoredCookie[]> {
  if (typeof state !== 'string') return state?.cookies ?? [];
  const text = await readFile(state, 'utf8').catch(() => '');
  return stateFile.safeParse(parseJson(text)).data?.cookies ?? [];
}

/** The sandbox in which these cookies were given, by the mock at `urls`. */
export function sandboxOf(cookies: StoredCookie[], urls: string[]): string | undefined {
  const hosts = new Set(urls.map((url) => new URL(url).hostname));
  const own = cookies.filter(({ domain }) => hosts.has(domain));
  const named = own.find(({ name }) => name === SANDBOX_COOKIE);
  if (named) return withoutSavedSuffix(named.value);
  return own.some(({ name }) => SESSION_COOKIE.test(name)) ? DEFAULT_SANDBOX : undefined;
}

/**
 * Playwright has no event for a save, so this wraps the client's method. `keep` gets the sandbox that a saved state
 * names, and tells whether it will be kept. Gives a function that puts the method back.
 */
export function watchSaves(
  client: Pick<APIRequestContext, 'storageState'>,
  keep: (sandbox: string) => boolean,
): () => void {
  const read = client.storageState.bind(client);
  client.storageState = async ({ path, ...options } = {}) => {
    const state = await read(options);
    for (const cookie of state.cookies)
      if (cookie.name === SANDBOX_COOKIE && keep(cookie.value)) cookie.value += SAVED_SUFFIX;
    if (path) {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, JSON.stringify(state, null, 2));
    }
    return state;
  };
  return () => void (client.storageState = read);
}
