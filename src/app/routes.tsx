import type { ReactNode } from 'react';
import { Route, Routes } from 'react-router-dom';
import { authPaths, type Flow } from '../auth/config.ts';
import { ProtectedRoute } from '../auth/react/protected-route.tsx';
import { ProfilePage } from '../features/profile/profile-page.tsx';
import { CallbackPage } from '../features/sign-in/callback-page.tsx';
import { LoginPage } from '../features/sign-in/login-page.tsx';
import { SignInPage } from '../features/sign-in/sign-in-page.tsx';
import { Waiting } from '../ui/waiting.tsx';
import { Frame } from './frame.tsx';
import { LandingPage } from './landing-page.tsx';
import { MOCK_PAGES } from './mock-pages.ts';
import { NotFoundPage } from './not-found-page.tsx';

export function AppRoutes({ defaultFlow }: { defaultFlow: Flow }): ReactNode {
  return (
    <Routes>
      <Route element={<Frame />}>
        {MOCK_PAGES.length === 0 && <Route index element={<LandingPage />} />}
        {MOCK_PAGES.map(({ path, Page }) => (
          <Route key={path} path={path} element={<Page />} />
        ))}
        <Route path={authPaths.login} element={<LoginPage />} />
        <Route path={authPaths.callback} element={<CallbackPage />} />
        <Route path={authPaths.signIn} element={<SignInPage defaultFlow={defaultFlow} />} />
        <Route element={<ProtectedRoute pending={<Waiting title="One moment" />} />}>
          <Route path="/profile" element={<ProfilePage />} />
        </Route>
        <Route path="*" element={<NotFoundPage />} />
      </Route>
    </Routes>
  );
}
