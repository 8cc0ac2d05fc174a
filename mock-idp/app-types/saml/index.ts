import type { Session } from '../../core/directory/sessions.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { readCookie } from '../../core/http/cookies.ts';
import { warn } from '../../core/http/refusals.ts';
import { redirect } from '../../core/http/replies.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { signingKey } from '../../core/keys/tenant-keys.ts';
import type { SignedIn } from '../../sign-in/browser-session.ts';
import type { ApiSettings, AppType, SetupValues } from '../app-type.ts';
import { apiParameters, certificateValues } from '../shown-values.ts';
import { idpAddresses, type SamlApp } from './addresses.ts';
import { LOGOUT_COOKIE, takeParticipants } from './participants.ts';
import { loadSamlIdp, samlRoutes } from './routes.ts';

export const saml: AppType<SamlApp> = {
  label: 'SAML',
  connector: { id: 110016, authMethod: 2, description: 'SAML2.0' },
  routes: samlRoutes,
  launch,
  urls: ({ saml: { acs_url, acs_urls = {}, slo_url, slo_response_url, login_url } }) => ({
    start: login_url,
    returns: [...new Set([acs_url, ...Object.values(acs_urls)])],
    logouts: [slo_url, slo_response_url].flatMap((url) => url ?? []),
  }),
  setupValues: async (context, app) => ({
    ...samlValues(context, app),
    ...(await certificateValues(context)),
  }),
  apiSettings: samlSettings,
  afterSignOut: tellApps,
};

/** An app with a login_url starts the sign-in itself. Any other app is sent an unsolicited response. */
async function launch(
  context: TenantContext,
  app: SamlApp,
  signedIn: SignedIn,
  relayState?: string,
): Promise<Response> {
  const { login_url } = app.saml;
  if (!login_url) return (await loadSamlIdp()).launchBySaml(context, app, signedIn, relayState);
  if (relayState)
    warn(
      context,
      `${app.name} starts its own sign-in at its login_url, so the link's RelayState is not passed on.`,
    );
  return redirect(context, absoluteUrl(context, login_url));
}

/** IdP-initiated single logout. A browser that comes back without a session goes on with its unfinished round. */
async function tellApps(context: TenantContext, ended: Session | undefined): Promise<Response | undefined> {
  const participants = ended ? takeParticipants(context, ended.id) : [];
  if (participants.length === 0 && !readCookie(context, LOGOUT_COOKIE)) return undefined;
  const { startRound, resumeRound } = await loadSamlIdp();
  return ended ? startRound(context, participants) : resumeRound(context);
}

function samlValues(context: TenantContext, app: SamlApp): SetupValues {
  const idp = idpAddresses(context, app);
  const [acsUrl, ...others] = saml.urls(app, context.tenant).returns.map((url) => absoluteUrl(context, url));
  return {
    'Issuer and metadata URL': idp.entityId,
    'SSO URL (Redirect)': idp.redirectSsoUrl,
    'SSO URL (POST)': idp.postSsoUrl,
    'SLO URL': idp.sloUrl,
    'Your entity id': absoluteUrl(context, app.saml.entity_id),
    'Your ACS URL': acsUrl,
    'Your other ACS URLs': others.join('\n'),
  };
}

async function samlSettings(context: TenantContext, app: SamlApp): Promise<ApiSettings> {
  const { entityId, postSsoUrl, sloUrl } = idpAddresses(context, app);
  const { certificate } = await signingKey(context);
  const { saml } = app;
  return {
    parameters: apiParameters(saml.attributes),
    configuration: {
      audience: absoluteUrl(context, saml.entity_id),
      consumer_url: absoluteUrl(context, saml.acs_url),
      recipient: absoluteUrl(context, saml.acs_url),
      logout_url: saml.slo_url ? absoluteUrl(context, saml.slo_url) : null,
      ...(saml.login_url && { login: absoluteUrl(context, saml.login_url) }),
      relaystate: saml.relay_state ?? null,
      signature_algorithm: saml.signature_algorithm,
    },
    sso: {
      issuer: entityId,
      metadata_url: entityId,
      // OneLogin's name for the IdP's own sign-in endpoint.
      acs_url: postSsoUrl,
      sls_url: sloUrl,
      certificate: { id: 1, name: context.tenant.name, value: certificate },
    },
  };
}
