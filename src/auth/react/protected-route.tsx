import type { ReactNode } from 'react';
import { useSelector } from 'react-redux';
import { createSearchParams, Navigate, Outlet, useLocation } from 'react-router-dom';
import { authPaths } from '../config.ts';
import { selectUser } from '../state/selectors.ts';

/**
 * A layout route whose children need a signed-in user. Anyone else is led to the sign-in page and never
 * straight to the provider, so no failure can become a redirect loop.
 */
export function ProtectedRoute({ pending }: { pending?: ReactNode }): ReactNode {
  const { status } = useSelector(selectUser);
  const { pathname, search, hash } = useLocation();

  if (status === 'signed-in') return <Outlet />;
  if (status === 'resuming' || status === 'signing-out') return pending;
  const query = createSearchParams({ return_to: pathname + search + hash });
  return <Navigate replace to={`${authPaths.signIn}?${query.toString()}`} />;
}
