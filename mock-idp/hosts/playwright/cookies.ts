import type { Cookie } from '@playwright/test';

/** One cookie for each host of `urls`, with the attributes that the mock gives its own. */
export function cookiesFor(name: string, value: string, urls: string[]): Cookie[] {
  const places = urls.map((url) => new URL(url));
  return [...new Set(places.map(({ hostname }) => hostname))].map((domain) => {
    const secure = places.every(({ hostname, protocol }) => hostname !== domain || protocol === 'https:');
    const sameSite = secure ? 'None' : 'Lax';
    return { name, value, domain, path: '/', expires: -1, httpOnly: true, secure, sameSite };
  });
}
