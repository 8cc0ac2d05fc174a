import type { Route } from '../../core/http/context.ts';
import { METADATA_PATH } from '../../core/http/saml-issuer.ts';
import { once } from '../../core/once.ts';
import { POST_SSO_PATH, REDIRECT_SSO_PATH, RESUME_PATH, SLO_PATH } from './addresses.ts';

export const loadSamlIdp = once(() => import('./endpoints.ts'));

type Endpoint = 'publishMetadata' | 'singleSignOn' | 'resumeSignOn' | 'singleLogout' | 'resumePosted';

const endpoint =
  (name: Endpoint): Route['resolve'] =>
  async (context) =>
    (await loadSamlIdp())[name](context);

export const metadataRoute: Route = {
  methods: ['GET'],
  path: `${METADATA_PATH}/:appId`,
  resolve: endpoint('publishMetadata'),
  label: 'SAML metadata',
  purpose: 'lookup',
  backChannel: true,
  cors: true,
};

export const samlRoutes: Route[] = [
  metadataRoute,
  // Apps are often given one URL and use the other binding, so the method decides.
  { methods: ['GET', 'POST'], path: `${REDIRECT_SSO_PATH}/:appId`, resolve: endpoint('singleSignOn') },
  { methods: ['GET', 'POST'], path: `${POST_SSO_PATH}/:appId`, resolve: endpoint('singleSignOn') },
  { methods: ['GET'], path: `${RESUME_PATH}/:id`, resolve: endpoint('resumeSignOn') },
  { methods: ['GET', 'POST'], path: `${SLO_PATH}/:appId`, resolve: endpoint('singleLogout') },
  { methods: ['GET'], path: `${SLO_PATH}/:appId/:postedId`, resolve: endpoint('resumePosted') },
];
