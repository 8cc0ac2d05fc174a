/** Where the portal is served, with a final slash. */
export function siteUrl(): string {
  const base = import.meta.env.BASE_URL;
  // A build with a relative base can be served under any path. Its root is the folder above this script's folder.
  if (base === './') return import.meta.url.replace(/[^/]+\/[^/]+$/, '');
  return new URL(base.replace(/\/?$/, '/'), location.origin).href;
}
