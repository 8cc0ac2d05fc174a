import type { Route } from '../http/context.ts';
import { authorize, waitingRoom } from './authorize.ts';
import { ISSUER_PATH } from './context.ts';
import { discovery, jwks } from './discovery.ts';
import { oauthJson, oauthPageOrJson } from './errors.ts';
import { logout } from './logout.ts';
import { token } from './token.ts';
import { userinfo } from './userinfo.ts';

const visited = { refuse: oauthPageOrJson };
const called = { refuse: oauthJson, backChannel: true, cors: true };

const endpoints: Route[] = [
  { methods: ['GET'], path: '/.well-known/openid-configuration', resolve: discovery, ...called },
  { methods: ['GET'], path: '/certs', resolve: jwks, ...called },
  { methods: ['GET', 'POST'], path: '/auth', resolve: authorize, ...visited },
  { methods: ['POST'], path: '/token', resolve: token, ...called },
  { methods: ['GET', 'POST'], path: '/me', resolve: userinfo, ...called },
  { methods: ['GET', 'POST'], path: '/logout', resolve: logout, ...visited },
];

export const oidcRoutes: Route[] = [
  ...endpoints.map((route) => ({ ...route, path: ISSUER_PATH + route.path })),
  waitingRoom.route,
];
