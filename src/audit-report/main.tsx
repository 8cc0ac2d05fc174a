// Draws the diagrams of the page that mock-idp/hosts/audit/report/html.ts writes. This script is inlined in that page.
import type { ComponentProps } from 'react';
import { createRoot } from 'react-dom/client';
import '../app/styles.css';
import { TraceView } from '../diagram/trace-view.tsx';
import './report.css';

for (const place of document.querySelectorAll('[data-diagram]')) {
  const trace: ComponentProps<typeof TraceView> = JSON.parse(place.querySelector('script')?.text ?? '');
  createRoot(place).render(
    <TraceView {...trace} detailsLabel={`Selected step of ${place.getAttribute('data-diagram')}`} />,
  );
}
