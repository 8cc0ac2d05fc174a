import type { TenantContext } from '../../core/http/context.ts';
import { hookOf } from '../hooks/store.ts';
import type { Discovered } from './discovery.ts';

type Way = Discovered['way'] | 'unsolicited';

const WITHOUT_IDENTIFIER: Partial<Record<Way, string>> = {
  'login-button': 'a login button',
  'initiate-url': 'the initiate URL',
  'default-idp': 'the default Trusted IdP',
  unsolicited: 'an IdP-initiated response',
};

/** The pre-authentication hook runs when an identifier is entered, and some ways to a Trusted IdP have no such step. */
export function noteSkippedHook(context: TenantContext, way: Way): void {
  const through = WITHOUT_IDENTIFIER[way];
  const hook = hookOf(context);
  if (!through || !hook || hook.disabled) return;
  const text = `The pre-authentication hook does not run for a sign-in through ${through}, because no identifier is entered.`;
  context.step.notes.push({ kind: 'warning', text });
}
