// The link of each launch path, piece by piece.
import { typeOf } from '../app-types/app-types.ts';
import type { App } from '../config/schema.ts';
import type { TrustedIdp } from '../config/trusted-idp-schema.ts';
import type { TenantContext } from '../core/http/context.ts';
import { absoluteUrl, tenantBase } from '../core/http/urls.ts';
import { Refusal } from '../formats/refusal.ts';
import { issuerOf } from '../sign-in/trusted-idp/issuers.ts';
import type { LaunchLink, LaunchPath } from './launch-link.ts';

type Parts = LaunchLink['parts'];

export interface LaunchChoice {
  path: LaunchPath;
  app: App;
  idp?: TrustedIdp;
  loginHint?: string;
}

export async function launchLink(context: TenantContext, choice: LaunchChoice): Promise<LaunchLink> {
  if (choice.path !== 'direct') checkLaunchable(context, choice.app);
  const parts = await { direct, 'hub-tile': hubTile, 'relay-state': relayState, initiate }[choice.path](
    context,
    choice,
  );
  if (choice.loginHint && choice.path !== 'direct') {
    const text = `${choice.path === 'hub-tile' ? '?' : '&'}login_hint=${encodeURIComponent(choice.loginHint)}`;
    parts.push({ text, meaning: 'Who is signing in, so that they need not type it.' });
  }
  return { url: parts.map(({ text }) => text).join(''), parts };
}

function checkLaunchable({ tenant }: TenantContext, app: App): void {
  const type = typeOf(app);
  if (!type.startsAtApp || type.urls(app, tenant).start) return;
  throw new Refusal({
    reason: 'no-login-url',
    status: 422,
    title: 'The hub cannot launch this app',
    cause: `${app.name} has no login_url, and its protocol lets only the app start a sign-in.`,
    fix: 'Use the direct link, or give the app a login_url.',
  });
}

function direct(context: TenantContext, { app }: LaunchChoice): Parts {
  const meaning = `A page of ${app.name} itself, as a bookmark would have it. It names no identity provider.`;
  return [{ text: ownUrl(context, app), meaning }];
}

function ownUrl(context: TenantContext, app: App): string {
  const { start, returns } = typeOf(app).urls(app, context.tenant);
  const given = app.url ?? start;
  if (given) return absoluteUrl(context, given);
  // With no page of its own in the config, the folder of the app's return URL is the best guess.
  const whole = absoluteUrl(context, returns[0] ?? `/idp/${context.tenant.key}/`);
  return whole.replace(/[?#].*/s, '').replace(/(?<!\/)\/[^/]*$/, '/');
}

function hubTile({ base, tenant }: TenantContext, { app }: LaunchChoice): Parts {
  return [
    {
      text: base,
      meaning: `The hub, ${tenant.name}. It has to ask who you are to find your identity provider.`,
    },
    { text: `/start/${app.id}`, meaning: `The launch link of ${app.name}: what its tile opens.` },
  ];
}

function relayState(context: TenantContext, choice: LaunchChoice): Parts {
  const idp = requireIdp(choice);
  const spoke = 'tenant' in idp ? context.runtime.world.tenants.get(idp.tenant) : undefined;
  if (idp.protocol !== 'saml') {
    throw noRelayState(
      `${idp.name} speaks ${idp.protocol === 'oidc' ? 'OIDC' : 'OAuth'}, which has no IdP-initiated sign-in and no RelayState.`,
    );
  }
  if (!spoke || !('app_id' in idp))
    throw noRelayState(`${idp.name} is outside the config, so its launch link is unknown.`);
  if (spoke.quirks.includes('absolute-relay-state-only')) {
    throw noRelayState(
      `${idp.name} takes only a whole URL as RelayState, and ${context.tenant.name} takes only APPID=<app id>.`,
    );
  }
  return [
    {
      text: tenantBase(context, spoke),
      meaning: `The spoke, ${spoke.name}. The link starts where you sign in.`,
    },
    { text: `/start/${idp.app_id}`, meaning: `The spoke's app for ${context.tenant.name}, the hub.` },
    {
      text: `?RelayState=APPID%3D${choice.app.id}`,
      meaning: `Tells the hub to launch ${choice.app.name} next.`,
    },
  ];
}

function noRelayState(cause: string): Refusal {
  return new Refusal({
    reason: 'relay-state-unavailable',
    status: 422,
    title: 'RelayState cannot work here',
    cause,
    fix: 'Use the initiate URL.',
  });
}

async function initiate(context: TenantContext, choice: LaunchChoice): Promise<Parts> {
  const idp = requireIdp(choice);
  return [
    {
      text: `${context.base}/access/initiate`,
      meaning: `Starts a sign-in at ${context.tenant.name}, the hub, which shows no page.`,
    },
    {
      text: `?iss=${encodeURIComponent(await issuerOf(context, idp))}`,
      meaning: `Names ${idp.name}, by its issuer, as the place to sign in.`,
    },
    {
      text: `&target_link_uri=${encodeURIComponent(targetOf(context, idp, choice.app))}`,
      meaning: `Where the hub sends you afterwards, to open ${choice.app.name}.`,
    },
  ];
}

/** Prefers a URL that the IdP allows. The hub's own launch link is always allowed if it is written as a relative URL. */
function targetOf(context: TenantContext, idp: TrustedIdp, app: App): string {
  const type = typeOf(app);
  const loginUrl = type.startsAtApp && type.urls(app, context.tenant).start;
  const allowed = idp.allowed_redirect_uris.map((uri) => absoluteUrl(context, uri));
  const candidates = [
    `${context.base}/start/${app.id}`,
    ...(loginUrl ? [absoluteUrl(context, loginUrl)] : []),
  ];
  return candidates.find((url) => allowed.includes(url)) ?? `/start/${app.id}`;
}

function requireIdp({ idp }: LaunchChoice): TrustedIdp {
  if (idp) return idp;
  throw new Refusal({
    reason: 'needs-trusted-idp',
    status: 422,
    title: 'This path needs a Trusted IdP',
    cause:
      'The link of this path has to name a Trusted IdP, and a user with a password at the hub has no Trusted IdP.',
    fix: "Use the hub's tile.",
  });
}
