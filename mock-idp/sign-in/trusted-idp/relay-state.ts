import type { App } from '../../config/schema.ts';
import { requireApp } from '../../core/directory/apps.ts';
import type { Tenant } from '../../core/directory/world.ts';
import { quote, Refusal } from '../../formats/refusal.ts';

/** The app that an IdP-initiated response asks for. A fixed RelayState is often typed with its "=" encoded. */
export function appOfRelayState(tenant: Tenant, relayState: string): App {
  const id = /^APPID(?:=|%3[Dd])(.*)$/s.exec(relayState)?.[1];
  if (id !== undefined) return requireApp(tenant, id);
  throw new Refusal({
    title: 'RelayState not understood',
    cause: `The RelayState is ${quote(relayState)}. ${tenant.name} takes only APPID=<app id>, and never follows a URL.`,
    fix: 'Send RelayState=APPID%3D<app id>. For an IdP that can send only URLs, use the initiate URL.',
  });
}
