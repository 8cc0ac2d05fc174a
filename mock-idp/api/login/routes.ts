import type { Route } from '../../core/http/context.ts';
import { v1Route } from '../envelope.ts';
import { createSessionRoute } from './create-session.ts';
import { CALLBACK_PATH, logIn, verifyLoginFactor } from './login.ts';
import { samlAssertionRoutes } from './saml-assertion.ts';

export const apiLoginRoutes: Route[] = [
  { ...v1Route('POST', '/api/1/login/auth', logIn), label: 'Login API: password' },
  // OneLogin documents the first path, and gives the second as the callback_url.
  { ...v1Route('POST', '/api/1/login/verify_factor', verifyLoginFactor), label: 'Login API: security code' },
  { ...v1Route('POST', CALLBACK_PATH, verifyLoginFactor), label: 'Login API: security code' },
  createSessionRoute,
  ...samlAssertionRoutes,
];
