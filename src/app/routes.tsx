import type { ReactNode } from 'react';
import { Route, Routes } from 'react-router-dom';
import type { Flow } from '../auth/config.ts';
import { authRoutes, ProtectedRoute } from '../auth/index.ts';
import { ProfilePage } from '../features/profile/profile-page.tsx';
import { SignInFailure } from '../features/sign-in/sign-in-failure.tsx';
import { SignInPage } from '../features/sign-in/sign-in-page.tsx';
import { Waiting } from '../ui/waiting.tsx';
import { Frame } from './frame.tsx';
import { LandingPage } from './landing-page.tsx';
import { MOCK_PAGES } from './mock-pages.ts';
import { MockSignInFailure } from './mock-sign-in-failure.tsx';
import { NotFoundPage } from './not-found-page.tsx';

// The bundler evaluates the condition, and drops the mock's version for a real provider.
const Failure =
  import.meta.env.VITE_OIDC_AUTHORITY || import.meta.env.VITE_OIDC_CLIENT_ID
    ? SignInFailure
    : MockSignInFailure;

export function AppRoutes({ defaultFlow }: { defaultFlow: Flow }): ReactNode {
  return (
    <Routes>
      <Route element={<Frame />}>
        {MOCK_PAGES.length === 0 && <Route index element={<LandingPage />} />}
        {MOCK_PAGES.map(({ path, Page }) => (
          <Route key={path} path={path} element={<Page />} />
        ))}
        {authRoutes({
          waiting: (message) => <Waiting title="Signing in">{message}</Waiting>,
          failure: (signIn) => <Failure {...signIn} />,
          signIn: (returnTo) => <SignInPage defaultFlow={defaultFlow} returnTo={returnTo} />,
        })}
        <Route element={<ProtectedRoute pending={<Waiting title="One moment" />} />}>
          <Route path="/profile" element={<ProfilePage />} />
        </Route>
        <Route path="*" element={<NotFoundPage />} />
      </Route>
    </Routes>
  );
}
