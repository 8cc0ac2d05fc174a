// Says where a visit ended, and why a sign-in that should have worked did not.
import type { Control } from '../../control/client.ts';
import type { TraceStep } from '../../control/types.ts';
import { quote, quoteAll } from '../../formats/refusal.ts';
import { CannotAudit } from './cannot-audit.ts';
import { withoutQuery, type Page } from './driver.ts';
import { explainMissingApp } from './not-in-config.ts';
import { deliveries, isAtTenant, parameter, refusalsIn } from './read-trace.ts';
import type { Audit } from './sign-in.ts';

const MAX_EXCERPT = 160;
const MAX_LISTED = 5;

export function describePage({ url, status, text, stop }: Page): string {
  if (stop) return stop.message;
  const excerpt = text.length > MAX_EXCERPT ? `${text.slice(0, MAX_EXCERPT)}…` : text;
  // `quote` would put a backslash before each quotation mark of the page.
  return `${withoutQuery(url)} answered ${status}, with ${text ? `"${excerpt}"` : 'no text'}.`;
}

/** `steps` is the trace of `sandbox`, in which the visit ended at `page`. */
export async function explainFailure(
  audit: Audit,
  sandbox: Control,
  headline: string,
  page: Page,
  steps: TraceStep[],
): Promise<CannotAudit> {
  const advice = refusalsIn(steps).length > 0 && (await explainMissingApp(audit.mock, sandbox, steps));
  // Discovery and metadata carry no token, so the app's requests for them land in the default sandbox.
  const inDefaultSandbox = (await audit.mock.control.trace()).filter(({ at }) => at >= audit.startedAt);
  const refusals = refusalsIn([...inDefaultSandbox, ...steps]).slice(-MAX_LISTED);
  const lines = [describePage(page), ...refusals, ...hints(audit, page, steps, refusals.length > 0)];
  if (page.blocked?.length)
    lines.push(
      `The page was kept from ${quoteAll(page.blocked)}. Name any host that it needs with --allow-host.`,
    );
  return new CannotAudit([headline, ...lines, ...(advice ? [advice] : [])].join('\n  '));
}

function hints({ options, mock }: Audit, page: Page, steps: TraceStep[], wasRefused: boolean): string[] {
  const issuers = `The app has to trust this mock, whose issuers are ${quoteAll(mock.tenants.map(({ issuer }) => issuer))}.`;
  const useBrowser = 'If the app signs in by script, as a single-page app does, add --browser.';
  const kind = page.stop?.kind;
  if (kind === 'no-answer' || kind === 'loop') return [];
  if (kind === 'outside')
    return [issuers, `If ${page.url.hostname} is part of the app, name it with --allow-host.`];
  if (mock.isProvider(page.url))
    return wasRefused ? [] : ['The audit cannot get past that page. Choose another user with --user.'];

  const delivery = deliveries(mock, steps).at(-1);
  const needsScripts =
    page.hasScripts || (delivery && parameter(delivery.response, 'id_token') !== undefined);
  const browserHint = !options.browser && needsScripts && page.status < 400 ? [useBrowser] : [];
  if (delivery) {
    if (page.text.toLowerCase().includes(options.expect.toLowerCase()))
      return [
        `The page shows ${quote(options.expect)} only in another letter case. Give --expect the exact text.`,
      ];
    const missing = `The mock sent the app a valid sign-in, and the page does not show ${quote(options.expect)}. Check --expect, and the app's log.`;
    return wasRefused ? browserHint : [missing, ...browserHint];
  }
  if (steps.some(isAtTenant)) return [];
  const buttons = page.buttons.filter(Boolean).slice(0, 2 * MAX_LISTED);
  const useClick = `If a link or a button starts the sign-in, name it with --click. The page has ${quoteAll(buttons)}.`;
  const others = [...browserHint, ...(buttons.length > 0 ? [useClick] : [])];
  return others.length > 0 && !wasRefused ? others : [...others, issuers];
}
