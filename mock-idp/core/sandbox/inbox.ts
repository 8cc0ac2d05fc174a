import { randomText } from '../../formats/random.ts';
import { defineTable, type PartyView, sharedView } from './table.ts';

export interface Sms {
  to: string;
  code: string;
}

const messages = defineTable<Sms>('inbox', 24 * 3600);

export function deliverSms(view: PartyView, sms: Sms): void {
  messages.put(sharedView(view), randomText(12), sms);
}

/** Lists the text messages, oldest first. */
export function readInbox(view: PartyView): Sms[] {
  return messages.values(sharedView(view));
}
