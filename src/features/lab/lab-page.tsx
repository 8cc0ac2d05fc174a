import type { ReactElement } from 'react';
import { CleanSlate } from './clean-slate.tsx';
import './lab.css';
import { DEMO_PASSWORD, launchPaths } from './launch-paths.ts';
import { PathCard } from './path-card.tsx';

export function LabPage(): ReactElement {
  const site = new URL(import.meta.env.BASE_URL, window.location.origin).href;
  return (
    <div className="stack">
      <h1>Four ways to launch an app</h1>
      <p className="lab-intro">
        Acme’s mock OneLogin tenant is the <strong>hub</strong> for two apps: this Portal (OIDC) and Expenses
        (SAML). It trusts Globex, a <strong>spoke</strong>, to sign in Globex’s own people. Every demo user’s
        password is <code>{DEMO_PASSWORD}</code>.
      </p>
      <CleanSlate resetUrl={`${site}_mock/reset`} />
      <div className="grid path-cards">
        {launchPaths(site).map((path) => (
          <PathCard key={path.id} path={path} />
        ))}
      </div>
    </div>
  );
}
