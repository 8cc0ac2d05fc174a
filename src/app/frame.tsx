import { Suspense, type ReactNode } from 'react';
import { Link, NavLink, Outlet, useLocation } from 'react-router-dom';
import { useFocusOnChange } from '../ui/use-focus-on-change.ts';
import { MOCK_PAGES } from './mock-pages.ts';

export function Frame(): ReactNode {
  const { pathname } = useLocation();
  // A route change loads no document, so the focus is moved for keyboard and screen reader users.
  const main = useFocusOnChange(pathname, { preventScroll: true });

  return (
    <>
      <header className="site-header">
        <nav aria-label="Main">
          <Link className="brand" to="/">
            Launchpath
          </Link>
          <div className="actions">
            {MOCK_PAGES.filter(({ name }) => name).map(({ path, name }) => (
              <NavLink key={path} to={path} end>
                {name}
              </NavLink>
            ))}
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
