import { lazy, type ReactNode } from 'react';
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
import { NotFoundPage } from './not-found-page.tsx';

// The bundler settles these conditions, so a build for a real provider holds neither of these pages.
const HomePage =
  import.meta.env.VITE_OIDC_AUTHORITY || import.meta.env.VITE_OIDC_CLIENT_ID
    ? LandingPage
    : lazy(async () => ({ default: (await import('../features/lab/lab-page.tsx')).LabPage }));

const CustomLoginPage =
  import.meta.env.VITE_OIDC_AUTHORITY || import.meta.env.VITE_OIDC_CLIENT_ID
    ? undefined
    : lazy(async () => ({
        default: (await import('../features/custom-login/custom-login-page.tsx')).CustomLoginPage,
      }));

export function AppRoutes({ defaultFlow }: { defaultFlow: Flow }): ReactNode {
  return (
    <Routes>
      <Route element={<Frame />}>
        <Route index element={<HomePage />} />
        {CustomLoginPage && <Route path="/custom-login" element={<CustomLoginPage />} />}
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
