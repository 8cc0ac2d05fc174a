import type { ReactNode } from 'react';
import { Link } from 'react-router-dom';
import { PageTitle } from '../ui/page-title.tsx';

export function LandingPage(): ReactNode {
  return (
    <section className="card narrow">
      <PageTitle>Welcome</PageTitle>
      <h1>Welcome</h1>
      <p>This portal uses OpenID Connect to show what your identity provider knows about you.</p>
      <Link className="button" to="/profile">
        View your profile
      </Link>
    </section>
  );
}
