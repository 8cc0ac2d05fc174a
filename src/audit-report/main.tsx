// Draws the diagrams of the page that mock-idp/hosts/audit/report/html.ts writes. That page holds this build whole.
import type { ComponentProps } from 'react';
import { createRoot } from 'react-dom/client';
import '../app/styles.css';
import { TraceView } from '../diagram/trace-view.tsx';
import './report.css';

for (const place of document.querySelectorAll('[data-diagram]')) {
  const trace: ComponentProps<typeof TraceView> = JSON.parse(place.querySelector('script')?.text ?? '');
  new MutationObserver(() => nameDetails(place)).observe(place, { childList: true, subtree: true });
  createRoot(place).render(<TraceView {...trace} />);
}

/** A screen reader lists a page's regions by name, and this page has one "Selected step" for each diagram. */
function nameDetails(place: Element): void {
  const name = `Selected step of ${place.getAttribute('data-diagram')}`;
  place.querySelector('.step-details')?.setAttribute('aria-label', name);
}
