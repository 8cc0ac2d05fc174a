import type { App } from '../../config/schema.ts';
import { requireApp } from '../../core/directory/apps.ts';
import type { TenantView } from '../../core/directory/tenant-view.ts';
import { quote, Refusal } from '../../formats/refusal.ts';

/** The app that an IdP-initiated response asks for. A fixed RelayState is often typed with its "=" encoded. */
export function appOfRelayState(view: TenantView, relayState: string): App {
  const id = /^APPID(?:=|%3[Dd])(.*)$/s.exec(relayState)?.[1];
  if (id !== undefined) return requireApp(view, id);
  throw new Refusal({
    reason: 'invalid-relay-state',
    title: 'RelayState not understood',
    cause: `The RelayState is ${quote(relayState)}. ${view.tenant.name} takes only APPID=<app id>, and never follows a URL.`,
    fix: 'Send RelayState=APPID%3D<app id>. For an IdP that can send only URLs, use the initiate URL.',
  });
}
