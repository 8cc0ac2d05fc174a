// Lists every route of the mock, each with a request that is valid enough to get past its first checks.
import { controlRoutes } from '../control/routes.ts';
import { demoApps } from '../demo-apps/demo-apps.ts';
import { tenantRoutes } from '../routes.ts';
import type { Draft } from './odd-input.ts';
import { HUB, ORIGIN } from './test-mock.ts';

const USER = 'local.user';
const PASSWORD = 'launch-path-demo';
const CLIENT = { client_id: 'portal', redirect_uri: `${ORIGIN}/auth`, scope: 'openid profile' };
const PKCE = { code_challenge: 'a'.repeat(43), code_challenge_method: 'S256' };
const PAGING = { limit: 2, page: 1, sort: 'id', fields: 'id', cursor: '', after_cursor: '' };
const LOGIN = { username_or_email: USER, password: PASSWORD, subdomain: 'hub', app_id: '1004' };
const HOOK = { type: 'pre-authentication', function: btoa('1'), timeout: 1, env_vars: [], packages: {} };

/** The first pattern that fits "METHOD url" gives the fields. */
const FIELDS: [RegExp, Draft['fields']][] = [
  [/^(GET|DELETE).*_mock\/users/, { tenant: 'hub' }],
  [/^POST.*_mock\/apps/, { name: 'Odd', roles: [], oidc: { client_id: 'odd' } }],
  [/^PATCH.*_mock\/apps/, { name: 'Odd', saml: { acs_urls: [] } }],
  [/_mock\/config/, {}],
  [
    /_mock\/users/,
    { username: 'odd', email: 'odd@acme.example', firstname: 'O', roles: [], custom_attributes: {} },
  ],
  [/_mock\/(sessions|otp)/, { user: 'mfa.user', tenant: 'hub' }],
  [/_mock\/tokens/, { user: USER, client_id: 'portal', scope: 'openid', resource: undefined }],
  [/_mock\/launch-link/, { path: 'initiate', app: '1001', idp: 'globex', login_hint: USER }],
  [/^PATCH.*trusted-idps/, { idp: 'globex', default: true, jit: true }],
  [/_mock\/faults/, { name: 'wrong-state', times: 1, app: 1001 }],
  [/_mock\/clock/, { advance_seconds: 1 }],
  [/_mock\/risk/, { score: 1, reasons: [] }],
  [/_mock\/location/, { ip: '127.0.0.1', country_code: 'NZ' }],
  [/_mock\/trace/, { after: 0 }],
  [/_mock\/setup/, { app: '1004' }],
  [/_mock\/unlock/, { token: 'a' }],
  [/^POST.*sample-hook/, { enabled: false }],
  [/_mock/, { tenant: 'hub' }],
  [/\/auth\/oauth2/, { grant_type: 'client_credentials', access_token: 'a', refresh_token: 'a' }],
  [/verify/, { device_id: '222222', state_token: 'a', otp_token: '1', app_id: '1004' }],
  [/login\/auth|saml_assertion|custom-login/, { ...LOGIN, fields: 'id', username: USER }],
  [/session_via/, { session_token: 'a', return_to_url: ORIGIN }],
  [/^P.*hooks\/envs/, { name: 'ODD', value: 'a' }],
  [/^P.*hooks/, HOOK],
  [/^PUT.*api.*_roles$/, { role_id_array: [1, 2] }],
  [/^PUT.*lock_user/, { locked_until: 1 }],
  [/^PUT.*set_state/, { state: 3 }],
  [/^PUT.*set_password/, { password: PASSWORD, password_confirmation: PASSWORD }],
  [/^PUT.*set_custom/, { custom_attributes: { team: 'a' } }],
  [/^P.*api\/.\/users/, { username: 'odd', firstname: 'O', lastname: 'D', status: 1, group_id: null }],
  [/^P.*api\/2\/roles/, { name: 'Odd', apps: [1001], users: [101], admins: [] }],
  [/api\/1\/users/, { ...PAGING, email: '*', since: '2020-01-01T00:00:00Z' }],
  [/api\/2\/users/, { ...PAGING, username: '*', created_since: '2020-01-01T00:00:00Z', user_ids: '101' }],
  [/\/api\//, PAGING],
  [
    /\/(auth|authorize)$/,
    {
      ...CLIENT,
      ...PKCE,
      response_type: 'code',
      state: 's',
      nonce: 'n',
      login_hint: USER,
      max_age: 9999,
      prompt: '',
      resource: '',
      response_mode: 'form_post',
    },
  ],
  [/token/, { ...CLIENT, grant_type: 'refresh_token', refresh_token: 'a', token: 'a', code: 'a' }],
  [
    /2\/logout/,
    { id_token_hint: '', post_logout_redirect_uri: `${ORIGIN}/`, client_id: 'portal', state: 's' },
  ],
  [/initiate/, { iss: `${ORIGIN}/idp/spoke`, target_link_uri: `${HUB}/start/1001`, login_hint: USER }],
  [
    /wsfed/,
    { wa: 'wsignin1.0', wtrealm: 'urn:acme:intranet', wctx: 'a', wreply: '', wresult: '<a/>', wfresh: '' },
  ],
  [/saml|acs|sls|access\/idp/, { SAMLRequest: btoa('<a/>'), SAMLResponse: btoa('<a/>'), RelayState: 'a' }],
  [/./, { username: USER, password: PASSWORD, email: USER, login_hint: USER, RelayState: 'a', state: 's' }],
];

const SEGMENTS: [RegExp, string][] = [
  [/wsfed/, '1005'],
  [/roles\/:/, '1'],
  [/users\/:/, '101'],
  [/credentials/, '1006'],
  [/\*$/, '1007'],
  [/./, '1004'],
];

const first = <T>(table: [RegExp, T][], text: string) => table.find(([pattern]) => pattern.test(text))![1];

const TABLES = [
  { base: HUB, routes: tenantRoutes },
  { base: `${ORIGIN}/_mock`, routes: controlRoutes },
  ...demoApps.map(({ key, routes }) => ({ base: `${ORIGIN}/sp/${key}`, routes })),
];

export const EVERY_ROUTE: Draft[] = TABLES.flatMap(({ base, routes }) =>
  routes.flatMap(({ methods, path }) => {
    const url = base + path.replace(/:\w+/g, first(SEGMENTS, path)).replace('*', 'a');
    const json = /_mock|\/api\/|\/auth\/oauth2|custom-login/.test(url);
    return methods.map((method) => ({
      method,
      url,
      json,
      fields: first(FIELDS, `${method} ${url}`),
      headers: {},
    }));
  }),
);
