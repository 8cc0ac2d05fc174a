// What an arrow is called, read from what was sent.
import type { Message, TenantInfo, TraceStep } from '../../mock-idp/control/types.ts';
import { readSaml } from './saml-facts.ts';

export interface Label {
  label: string;
  /** The value that matters most, such as a RelayState. */
  detail?: string;
  /** `message` is what a sign-in is made of; `lookup` only fetches a party's settings. */
  weight?: 'message' | 'lookup';
}

const GRANTS = new Map([
  ['authorization_code', 'code'],
  ['refresh_token', 'refresh token'],
  ['password', 'password'],
  ['client_credentials', 'client credentials'],
]);

const LOOKUPS: [path: RegExp, label: string][] = [
  [/\/\.well-known\/openid-configuration$/, 'OIDC configuration'],
  [/\/(certs|jwks[\w.]*)$/, 'Signing keys (JWKS)'],
  [/\/wsfed\/metadata\b/, 'WS-Fed metadata'],
  [/\/metadata\b/, 'SAML metadata'],
];

const CALLS: typeof LOOKUPS = [
  [/\/(me|userinfo)$/, 'token → userinfo'],
  [/\/oauth\/profile$/, 'token → profile'],
  [/\/introspection$/, 'Token introspection'],
  [/\/(revocation|revoke)$/, 'Token revocation'],
  [/\/login\/auth$/, 'Login API: password'],
  [/\/verify_factor$/, 'Login API: security code'],
  [/\/saml_assertion$/, 'password → SAML assertion'],
];

export function textOf({ parameters }: Message, name: string): string | undefined {
  const value = parameters[name];
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** The URL's path, without the part that its lane already says. */
export function shortPath(url: string): string {
  return new URL(url).pathname.replace(/^.*?\/(idp|sp)\/[^/]+/, '').replace(/\/$/, '') || '/';
}

/** Undefined for a message of no sign-in protocol. */
export function protocolLabel(message: Message): Label | undefined {
  const label = nameMessage(message);
  return label && { ...label, weight: 'message' };
}

function nameMessage(message: Message): Label | undefined {
  const text = (name: string): string | undefined => textOf(message, name);
  const pair = (name: string): string | undefined => text(name) && `${name}: ${text(name)}`;
  const saml = readSaml(message);
  if (text('SAMLRequest')) return { label: saml?.root ?? 'SAML request', detail: saml?.subject };
  if (text('SAMLResponse')) {
    const label = saml?.root === 'LogoutResponse' ? saml.root : 'SAML response';
    // In answer to a request, RelayState is only the requester's own handle.
    return {
      label,
      detail: saml?.error ?? (saml?.inResponseTo ? undefined : pair('RelayState')) ?? saml?.subject,
    };
  }
  if (text('error')) return { label: 'Error response', detail: text('error') };
  if (text('response_type') || (text('client_id') && text('redirect_uri')))
    return { label: 'Authorization request', detail: pair('login_hint') ?? pair('prompt') };
  if (text('code')) return { label: text('id_token') ? 'Code and ID token' : 'Authorization code' };
  if (text('id_token')) return { label: text('access_token') ? 'ID token and access token' : 'ID token' };
  if (text('access_token')) return { label: 'Access token' };
  if (text('wresult')) return { label: 'WS-Fed token' };
  if (text('wa'))
    return { label: text('wa') === 'wsignin1.0' ? 'WS-Fed sign-in request' : 'WS-Fed sign-out' };
  if (text('id_token_hint') || text('post_logout_redirect_uri')) return { label: 'Logout request' };
  return undefined;
}

/** What the person did to make this request. */
export function requestLabel(step: TraceStep, tenants: TenantInfo[]): Label {
  const text = (name: string): string | undefined => textOf(step.request, name);
  const path = shortPath(step.url);
  const chosen = step.notes.find((note) => note.kind === 'discovery');
  if (text('otp')) return { label: 'Security code' };
  if (text('device')) return { label: 'Choose a factor' };
  if (text('session_token')) return { label: 'Session token' };
  if (hasPassword(step.request)) return { label: 'Password' };
  if (text('demo_user')) return { label: 'One-click sign-in', detail: text('demo_user') };
  if (text('username')) return { label: 'Username', detail: text('username') };
  if (chosen?.asked) return { label: `Choose ${chosen.idp}` };
  if (path.endsWith('/access/initiate')) return { label: 'Initiate URL', detail: text('login_hint') };
  if (path.endsWith('/logout')) return { label: 'Sign out' };
  const appId = Number(/\/(?:start|launch)\/(\d+)$/.exec(path)?.[1]);
  const app = tenants.find(({ key }) => step.to === `idp/${key}`)?.apps.find(({ id }) => id === appId);
  if (app)
    return { label: `Launch ${app.name}`, detail: text('RelayState') && `RelayState: ${text('RelayState')}` };
  if (step.method !== 'GET') return { label: 'Form post', detail: path };
  return { label: `Open ${step.parties.to.name}`, detail: path === '/' ? undefined : path };
}

/** A redirect or form post that carries no protocol message. */
export function onwardLabel({ response, url }: TraceStep): Label {
  if (hasPassword(response)) return { label: 'Username and password' };
  const { location = '' } = response;
  return {
    label: 'Redirect',
    detail: URL.canParse(location, url) ? shortPath(new URL(location, url).href) : location,
  };
}

export function pageLabel(step: TraceStep): Label {
  if (step.notes.some(({ kind }) => kind === 'login-ui')) {
    const stage = textOf(step.request, 'step');
    if (stage === 'mfa') return { label: 'Security code page' };
    return { label: stage === 'password' ? 'Password page' : 'Sign-in page' };
  }
  if (Object.keys(step.response.parameters).length > 0) return { label: 'JSON answer' };
  const path = shortPath(step.url);
  if (path === '/portal') return { label: 'App tiles' };
  if (step.parties.to.role === 'app') return { label: 'App page' };
  return { label: 'Page', detail: path };
}

export function callLabel({ request, url, method }: TraceStep): Label {
  const path = shortPath(url);
  const grant = textOf(request, 'grant_type');
  if (grant) return { label: `${GRANTS.get(grant) ?? grant} → tokens`, weight: 'message' };
  const lookup = LOOKUPS.find(([pattern]) => pattern.test(path));
  if (lookup) return { label: lookup[1], weight: 'lookup' };
  return { label: CALLS.find(([pattern]) => pattern.test(path))?.[1] ?? `${method} ${path}` };
}

/** A forms-based app's password field can have any name, but it is always masked. */
function hasPassword({ parameters }: Message): boolean {
  return Object.values(parameters).some((value) => typeof value === 'string' && /^\*+$/.test(value));
}
