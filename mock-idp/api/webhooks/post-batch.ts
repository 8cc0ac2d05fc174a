// Writes a batch of events as OneLogin does, and posts it.
import type { Webhook } from '../../config/webhook-schema.ts';
import type { TenantEvent } from '../../core/events/event.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { callGuarded } from '../../core/http/guarded-call.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { messageOf, oneLine, quote, Refusal } from '../../formats/refusal.ts';
import { commonFields } from '../events/fields.ts';
import { pickFields, type Resource, unset } from '../resources/resource.ts';
import { WEBHOOK_LABEL } from './label.ts';
import { maskQueries, maskQueryValues } from './query-masking.ts';

/** Every webhook gets the same `uuid` for one event. */
export interface Broadcast extends TenantEvent {
  uuid: string;
}

const item: Resource<Broadcast> = {
  name: 'Event',
  fields: {
    create: ({ uuid }) => ({ _id: uuid }),
    uuid: ({ uuid }) => uuid,
    event_timestamp: ({ at }) => new Date(at).toISOString().replace('T', ' ').replace(/\..*/, ' UTC'),
    ...commonFields,
    actor_system: ({ actor }) => actor?.system ?? '',
    ...unset('login_name', 'directory_name', 'trusted_idp_name', 'api_credential_name'),
    ...unset('browser_fingerprint', 'risk_cookie_id'),
  },
};

/** Tells whether the receiver took the batch. A failure is logged, and is not thrown. */
export async function postBatch(
  context: TenantContext,
  webhook: Webhook,
  batch: Broadcast[],
): Promise<boolean> {
  try {
    await post(context, webhook, batch);
    return true;
  } catch (error) {
    const cause = maskQueries(error instanceof Refusal ? error.cause : messageOf(error));
    context.runtime.log(oneLine(`A webhook of ${context.tenant.name} lost ${countOf(batch)}. ${cause}`));
    return false;
  }
}

async function post(context: TenantContext, webhook: Webhook, batch: Broadcast[]): Promise<void> {
  const items = batch.map((event) => pickFields(context, item, event, Object.keys(item.fields)));
  const body =
    webhook.format === 'ndjson'
      ? items.map((event) => `${JSON.stringify({ event })}\n`).join('')
      : JSON.stringify(items);
  const headers = new Headers(webhook.headers);
  if (!headers.has('content-type'))
    headers.set('content-type', webhook.format === 'ndjson' ? 'application/x-ndjson' : 'application/json');
  const url = new URL(absoluteUrl(context, webhook.url));
  const label = WEBHOOK_LABEL + countOf(batch);
  const { ok, status, text, mask } = await callGuarded(context, {
    method: 'POST',
    url: url.href,
    headers,
    body,
    label,
  });
  if (ok) return;
  const shown = text && `: ${quote(maskQueryValues(url, mask(text)))}`;
  throw new Error(`${quote(url.href)} answered ${status}${shown}.`);
}

function countOf({ length }: Broadcast[]): string {
  return length === 1 ? '1 event' : `${length} events`;
}
