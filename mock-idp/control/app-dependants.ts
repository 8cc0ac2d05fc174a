// Refuses a change to an app that would break a Trusted IdP or an API of the config, since no control call could
// repair them.
import { typeOf } from '../app-types/app-types.ts';
import type { App } from '../config/schema.ts';
import type { TenantContext } from '../core/http/context.ts';
import { absoluteUrl, tenantBase } from '../core/http/urls.ts';
import { quote, quoteAll, Refusal } from '../formats/refusal.ts';
import { returnUrl } from '../sign-in/trusted-idp/upstream.ts';

/** `after` is the app as a change would leave it, or undefined for a removal. */
export function checkDependants(context: TenantContext, before: App, after?: App): void {
  checkTrustedIdps(context, before, after);
  checkApis(context, before, after);
}

function checkTrustedIdps(context: TenantContext, before: App, after: App | undefined): void {
  for (const hub of context.runtime.world.tenants.values()) {
    const idp = hub.trusted_idps.find(
      (each) => 'tenant' in each && each.tenant === context.tenant.key && each.app_id === before.id,
    );
    if (!idp) continue;
    const dependant = `The Trusted IdP ${quote(idp.name)} of ${hub.name}`;
    if (!after) throw inUse(before, dependant, 'Remove that Trusted IdP from the config first.');
    const base = tenantBase(context, hub);
    const [had, has] = [addressesOf(context, before), addressesOf(context, after)];
    const lost = [base, returnUrl({ ...context, base })].filter((url) => had.has(url) && !has.has(url));
    if (lost.length > 0) throw inUse(before, dependant, `Keep ${quoteAll(lost)} in the app's settings.`);
  }
}

/** The entity id and the return URLs, by which a tenant knows a hub's requests. */
function addressesOf(context: TenantContext, app: App): Set<string> {
  const { returns } = typeOf(app).urls(app, context.tenant);
  return new Set([app.saml?.entity_id ?? [], returns].flat().map((url) => absoluteUrl(context, url)));
}

function checkApis({ tenant }: TenantContext, before: App, after: App | undefined): void {
  const clientId = clientIdOf(before);
  if (!clientId || clientId === (after && clientIdOf(after))) return;
  const api = tenant.apis.find(({ clients }) => clients.includes(clientId));
  const fix = `Take ${quote(clientId)} out of that API's clients in the config first.`;
  if (api) throw inUse(before, `The API ${quote(api.resource)}`, fix);
}

export function clientIdOf({ oidc, oauth }: App): string | undefined {
  return (oidc ?? oauth)?.client_id;
}

function inUse({ id, name }: App, dependant: string, fix: string): Refusal {
  return new Refusal({
    status: 409,
    reason: 'app-in-use',
    title: 'The app is in use',
    cause: `${dependant} relies on ${name} (app ${id}), and would stop working.`,
    fix,
  });
}
