// Plain OAuth 2.0: the code flow with no ID token, and a profile endpoint in its place.
import { fullName } from '../../core/directory/users.ts';
import type { Route, TenantContext } from '../../core/http/context.ts';
import { json } from '../../core/http/replies.ts';
import { authorizationRoutes } from '../oidc/authorize.ts';
import { PLAIN_OAUTH } from '../oidc/dialects.ts';
import { CALLED } from '../oidc/errors.ts';
import { OAUTH_GRANT_TYPES, token } from '../oidc/token.ts';
import { authenticateBearer } from '../oidc/userinfo.ts';

async function profile(context: TenantContext): Promise<Response> {
  const { user } = await authenticateBearer(context);
  const { id, username, email, firstname, lastname } = user;
  return json(context, {
    id,
    username,
    email,
    name: fullName(user),
    given_name: firstname,
    family_name: lastname,
  });
}

const { path } = PLAIN_OAUTH;

export const oauthRoutes: Route[] = [
  ...authorizationRoutes(`${path}/authorize`),
  {
    methods: ['POST'],
    path: `${path}/token`,
    resolve: (context) => token(context, OAUTH_GRANT_TYPES),
    ...CALLED,
  },
  { methods: ['GET'], path: `${path}/profile`, resolve: profile, label: 'token → profile', ...CALLED },
];
