import type { Route } from '../../core/http/context.ts';
import { authorizationRoutes } from './authorize.ts';
import { LEGACY_OIDC, OIDC } from './dialects.ts';
import { discovery, jwks } from './discovery.ts';
import { CALLED, oauthPageOrJson } from './errors.ts';
import { logout } from './logout.ts';
import { introspect, revokeToken } from './token-status.ts';
import { OIDC_GRANT_TYPES, token } from './token.ts';
import { userinfo } from './userinfo.ts';

const endpoints: Route[] = [
  {
    methods: ['GET'],
    path: '/.well-known/openid-configuration',
    resolve: discovery,
    label: 'OIDC configuration',
    purpose: 'lookup',
    ...CALLED,
  },
  {
    methods: ['GET'],
    path: '/certs',
    resolve: jwks,
    label: 'Signing keys (JWKS)',
    purpose: 'lookup',
    ...CALLED,
  },
  { methods: ['POST'], path: '/token', resolve: (context) => token(context, OIDC_GRANT_TYPES), ...CALLED },
  {
    methods: ['POST'],
    path: '/token/introspection',
    resolve: introspect,
    label: 'Token introspection',
    ...CALLED,
  },
  {
    methods: ['POST'],
    path: '/token/revocation',
    resolve: revokeToken,
    label: 'Token revocation',
    ...CALLED,
  },
  { methods: ['GET', 'POST'], path: '/me', resolve: userinfo, label: 'token → userinfo', ...CALLED },
  { methods: ['GET', 'POST'], path: '/logout', resolve: logout, label: 'Sign out', refuse: oauthPageOrJson },
];

export const oidcRoutes: Route[] = [OIDC, LEGACY_OIDC].flatMap(({ path }) => [
  ...authorizationRoutes(`${path}/auth`),
  ...endpoints.map((route) => ({ ...route, path: path + route.path })),
]);
