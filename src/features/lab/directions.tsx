import type { ReactNode } from 'react';
import { type Choice, needsDiscovery } from './choice.ts';

/** What to do on each page that the link leads to. */
export function Directions({ choice }: { choice: Choice }): ReactNode {
  const steps = [atApp(choice), atHub(choice), atHome(choice), comeBack(choice)].filter(Boolean);
  return (
    <ol className="lab-directions" aria-label="What to do">
      {steps.map((step, index) => (
        <li key={index}>{step}</li>
      ))}
    </ol>
  );
}

function atApp({ path, app, hub }: Choice): ReactNode {
  if (path !== 'direct' || app.behind_proxy) return undefined;
  if (!app.party) return `At ${app.name}, start the sign-in.`;
  return (
    <>
      At {app.name}, click <strong>Sign in with {hub.name}</strong>.
    </>
  );
}

function atHub(choice: Choice): ReactNode {
  const { hub, idp, user, hint } = choice;
  if (!needsDiscovery(choice) || !idp || idp.default || (hint && user?.discoverable)) return undefined;
  // The hook runs only when an email or username is typed, so with a hook the user is told to type one.
  if (idp.login_button && !(hub.has_hook && user?.discoverable)) {
    return (
      <>
        At {hub.name}, click{' '}
        {hint && (
          <>
            <strong>Not you?</strong> and{' '}
          </>
        )}
        <strong>Sign in with {idp.name}</strong>.
      </>
    );
  }
  return (
    <>
      At {hub.name}, enter <strong>{user?.email ?? `your email at ${idp.name}`}</strong>.
    </>
  );
}

function atHome({ hub, idp, home, user }: Choice): ReactNode {
  const place = home?.name ?? idp?.name ?? hub.name;
  if (!home || !user) return `At ${place}, sign in.`;
  const password = user.password && (
    <span className="muted">
      {' '}
      (or type the password <code>{user.password}</code>)
    </span>
  );
  return (
    <>
      At {place}, sign in as <strong>{user.username}</strong> with{' '}
      {home.one_click ? 'one click' : 'the password in your config'}
      {password}
      {user.needs_mfa && ', then enter the security code'}.
    </>
  );
}

function comeBack({ app }: Choice): ReactNode {
  if (!app.party) return `From ${app.name}, come back here in the same tab.`;
  return (
    <>
      At {app.name}, click <strong>Back to the lab</strong>.
    </>
  );
}
