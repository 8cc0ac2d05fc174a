import { Suspense, useEffect, useRef, type ReactNode } from 'react';
import { Link, NavLink, Outlet, useLocation } from 'react-router-dom';

const HAS_MOCK = !import.meta.env.VITE_OIDC_AUTHORITY && !import.meta.env.VITE_OIDC_CLIENT_ID;

export function Frame(): ReactNode {
  const { pathname } = useLocation();
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(pathname);

  // A route change loads no document, so keyboards and screen readers need taking to the new page.
  useEffect(() => {
    if (shownPath.current !== pathname) main.current?.focus({ preventScroll: true });
    shownPath.current = pathname;
  }, [pathname]);

  return (
    <>
      <header className="site-header">
        <nav aria-label="Main">
          <Link className="brand" to="/">
            Launchpath
          </Link>
          <div className="actions">
            {HAS_MOCK && <NavLink to="/custom-login">Custom login</NavLink>}
            <NavLink to="/profile">Profile</NavLink>
          </div>
        </nav>
      </header>
      <main ref={main} tabIndex={-1}>
        <Suspense>
          <Outlet />
        </Suspense>
      </main>
    </>
  );
}
