/** Where the portal is served, with a final slash. */
export function siteUrl(): string {
  return new URL(import.meta.env.BASE_URL.replace(/\/?$/, '/'), location.origin).href;
}
