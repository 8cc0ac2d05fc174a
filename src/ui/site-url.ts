/** Where the portal is served, with a final slash. */
export function siteUrl(): string {
  const base = import.meta.env.BASE_URL;
  // Built with a relative base, it runs under any path, and its scripts are one folder down.
  if (base === './') return import.meta.url.replace(/[^/]+\/[^/]+$/, '');
  return new URL(base.replace(/\/?$/, '/'), location.origin).href;
}
