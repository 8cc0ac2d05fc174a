import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router-dom';
import { PageTitle } from '../ui/page-title.tsx';

export function NotFoundPage(): ReactNode {
  return (
    <section className="card narrow">
      <PageTitle>Page not found</PageTitle>
      <h1>Page not found</h1>
      <p>
        The portal has no page at <code>{useLocation().pathname}</code>.
      </p>
      <Link to="/">Go to the home page</Link>
    </section>
  );
}
