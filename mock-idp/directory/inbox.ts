import { randomText } from './random.ts';
import { defineTable, type Scope } from './table.ts';

export interface Sms {
  to: string;
  code: string;
}

const messages = defineTable<Sms>('inbox', 24 * 3600);

/** One inbox serves all the tenants of a sandbox. */
const inboxOf = ({ sandbox, now }: Scope): Scope => ({ sandbox, now, party: 'mock' });

export function deliverSms(scope: Scope, sms: Sms): void {
  messages.put(inboxOf(scope), randomText(12), sms);
}

/** Oldest first. */
export function readInbox(scope: Scope): Sms[] {
  return messages.values(inboxOf(scope));
}
