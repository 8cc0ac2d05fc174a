import type { Sms } from '../../control/types.ts';
import { randomText } from '../../formats/random.ts';
import { defineTable, type Scope, sharedScope } from './table.ts';

const messages = defineTable<Sms>('inbox', 24 * 3600);

export function deliverSms(scope: Scope, sms: Sms): void {
  messages.put(sharedScope(scope), randomText(12), sms);
}

/** Oldest first. */
export function readInbox(scope: Scope): Sms[] {
  return messages.values(sharedScope(scope));
}
