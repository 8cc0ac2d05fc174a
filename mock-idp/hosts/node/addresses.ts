// The names and ports by which a server is reached.
import type { Runtime } from '../../core/runtime.ts';
import { quote } from '../../formats/refusal.ts';

export function readPublicUrl(text: string | undefined): string | undefined {
  if (text === undefined) return undefined;
  if (/^https?:\/\/[^?#]+$/i.test(text) && URL.canParse(text)) return new URL(text).href;
  throw new Error(
    `The public URL is ${quote(text)}; expected an http or https URL with no query, such as https://login.example.`,
  );
}

export function localUrl(scheme: string, host: string, port: number): string {
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host;
  return new URL(`${scheme}://${name.includes(':') ? `[${name}]` : name}:${port}`).origin;
}

/** The public URL and every tenant's `base_url`. */
export function configuredUrls({ publicUrl, world }: Runtime): URL[] {
  const urls = [publicUrl, ...[...world.tenants.values()].map((tenant) => tenant.base_url)];
  return urls.flatMap((url) => (url ? [new URL(url)] : []));
}

export function hostNameOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, '');
}

/**
 * Lists the extra ports that tenants' `base_url`s need. The public URL's port is left to its proxy or
 * container.
 */
export function tenantPorts(runtime: Runtime, scheme: string, mainPort: number): number[] {
  const taken = ['', String(mainPort), runtime.publicUrl && new URL(runtime.publicUrl).port];
  const own = configuredUrls(runtime).filter(
    ({ protocol, port }) => protocol === `${scheme}:` && !taken.includes(port),
  );
  return [...new Set(own.map(({ port }) => Number(port)))];
}
