import type { ReactNode } from 'react';
import { PageTitle } from './page-title.tsx';

export function Waiting({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <section className="card narrow">
      <PageTitle>{title}</PageTitle>
      <h1>{title}…</h1>
      {children && (
        <p role="status" className="muted">
          {children}
        </p>
      )}
    </section>
  );
}
