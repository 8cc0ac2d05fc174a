// Names each arrow from what the trace says: the message's parameters, its SAML facts and the route's label.
import type { Message, Party, SamlFacts, TenantInfo, TraceStep } from '../../mock-idp/control/types.ts';

export interface Label {
  label: string;
  /** The value that matters most, such as a RelayState. */
  detail?: string;
  /** A protocol `message` is drawn prominently. A `lookup`, which only fetches a party's settings, is muted. */
  weight?: 'message' | 'lookup';
}

const GRANTS = new Map([
  ['authorization_code', 'code'],
  ['refresh_token', 'refresh token'],
  ['password', 'password'],
  ['client_credentials', 'client credentials'],
]);

export function textOf({ parameters }: Message, name: string): string | undefined {
  const value = parameters[name];
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function samlOf({ decoded }: Message): SamlFacts | undefined {
  return decoded.find((each) => each.kind === 'xml')?.saml;
}

/** The URL's path, without the prefix that names its party, which the party's lane already shows. */
export function shortPath(url: string, { key }: Party): string {
  const path = `${new URL(url).pathname}/`;
  const prefix = `/${key}/`;
  const start = path.includes(prefix) ? path.indexOf(prefix) + prefix.length - 1 : 0;
  return path.slice(start).replace(/\/+$/, '') || '/';
}

/** Returns undefined if the message belongs to no sign-in protocol. */
export function protocolLabel(message: Message): Label | undefined {
  const label = nameMessage(message);
  return label && { ...label, weight: 'message' };
}

function nameMessage(message: Message): Label | undefined {
  const text = (name: string): string | undefined => textOf(message, name);
  const pair = (name: string): string | undefined => text(name) && `${name}: ${text(name)}`;
  const saml = samlOf(message);
  if (text('SAMLRequest')) return { label: saml?.root ?? 'SAML request', detail: saml?.subject };
  if (text('SAMLResponse')) {
    const label = saml?.root === 'LogoutResponse' ? saml.root : 'SAML response';
    // RelayState names an app only in an unsolicited response. Otherwise it is an opaque value of the requester.
    return {
      label,
      detail: saml?.error ?? (saml?.in_response_to ? undefined : pair('RelayState')) ?? saml?.subject,
    };
  }
  if (text('error')) return { label: 'Error response', detail: text('error') };
  if (text('response_type') || (text('client_id') && text('redirect_uri')))
    return { label: 'Authorization request', detail: pair('login_hint') ?? pair('prompt') };
  if (text('code')) return { label: text('id_token') ? 'Code and ID token' : 'Authorization code' };
  if (text('id_token')) return { label: text('access_token') ? 'ID token and access token' : 'ID token' };
  if (text('access_token')) return { label: 'Access token' };
  if (message.label) return { label: message.label };
  if (text('id_token_hint') || text('post_logout_redirect_uri')) return { label: 'Logout request' };
  return undefined;
}

/** What the person did to make this request. */
export function requestLabel(step: TraceStep, tenants: TenantInfo[]): Label {
  const text = (name: string): string | undefined => textOf(step.request, name);
  const { route } = step;
  const path = shortPath(step.url, step.parties.to);
  const chosen = step.notes.find((note) => note.kind === 'discovery');
  if (text('otp')) return { label: 'Security code' };
  if (text('push') && path === '/login') return { label: 'Answer to the push' };
  if (text('device')) return { label: 'Choose a factor' };
  if (text('session_token')) return { label: 'Session token' };
  if (hasPassword(step.request)) return { label: 'Password' };
  if (text('demo_user')) return { label: 'One-click sign-in', detail: text('demo_user') };
  if (text('username')) return { label: 'Username', detail: text('username') };
  if (chosen?.asked) return { label: `Choose ${chosen.idp}` };
  const appId = route?.purpose === 'launch' ? route.app : undefined;
  const app = tenants.find(({ key }) => step.to === `idp/${key}`)?.apps.find(({ id }) => id === appId);
  if (app)
    return { label: `Launch ${app.name}`, detail: text('RelayState') && `RelayState: ${text('RelayState')}` };
  if (route?.label) return { label: route.label, detail: text('login_hint') };
  if (step.method !== 'GET') return { label: 'Form post', detail: path };
  return { label: `Open ${step.parties.to.name}`, detail: path === '/' ? undefined : path };
}

/** A redirect or form post that carries no protocol message. */
export function onwardLabel({ response, url }: TraceStep, next: Party): Label {
  if (hasPassword(response)) return { label: 'Username and password' };
  const { location = '' } = response;
  return {
    label: 'Redirect',
    detail: URL.canParse(location, url) ? shortPath(new URL(location, url).href, next) : location,
  };
}

export function pageLabel(step: TraceStep): Label {
  if (step.notes.some(({ kind }) => kind === 'login-ui')) {
    const stage = textOf(step.request, 'step');
    if (stage === 'mfa') return { label: 'Security code page' };
    return { label: stage === 'password' ? 'Password page' : 'Sign-in page' };
  }
  if (Object.keys(step.response.parameters).length > 0) return { label: 'JSON answer' };
  if (step.parties.to.role === 'app') return { label: 'App page' };
  // The label of a launch or a lookup names the request, and would not describe a page.
  if (step.route?.label && !step.route.purpose) return { label: step.route.label };
  return { label: 'Page', detail: shortPath(step.url, step.parties.to) };
}

export function callLabel({ request, route, url, method, parties }: TraceStep): Label {
  const grant = textOf(request, 'grant_type');
  if (grant) return { label: `${GRANTS.get(grant) ?? grant} → tokens`, weight: 'message' };
  if (route?.label?.startsWith('SCIM')) {
    const path = new URL(url).pathname.replace(/^.*(?=\/(Users|Groups))/, '');
    return {
      label: route.label,
      detail: `${method} ${path}`,
      weight: method === 'GET' ? 'lookup' : 'message',
    };
  }
  return {
    label: route?.label ?? `${method} ${shortPath(url, parties.to)}`,
    weight: route?.purpose === 'lookup' ? 'lookup' : undefined,
  };
}

/** A forms-based app's password field can have any name, but it is always masked. */
function hasPassword({ parameters }: Message): boolean {
  return Object.values(parameters).some((value) => typeof value === 'string' && /^\*+$/.test(value));
}
