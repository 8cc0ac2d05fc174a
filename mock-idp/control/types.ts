// The JSON of the control API. This file holds only types, so that the portal can share them.
import type * as z from 'zod';
import type { ProvisioningTask } from '../api/scim/task.ts';
import type { appSchema, AppTypeKey } from '../config/app-schema.ts';
import type { App } from '../config/schema.ts';
import type { Hosts } from '../core/directory/hosts.ts';
import type { TrustedIdpSwitches } from '../core/directory/trusted-idps.ts';
import type { Sms } from '../core/sandbox/inbox.ts';
import type { Note } from '../core/sandbox/note.ts';
import type { StepRoute } from '../core/sandbox/trace.ts';
import type { LaunchLink, LaunchPath } from '../launch/launch-link.ts';

export type { App, Hosts, LaunchLink, LaunchPath, Note, ProvisioningTask, Sms, TrustedIdpSwitches };

export interface TenantInfo {
  key: string;
  name: string;
  /** The tenant's base URL. */
  url: string;
  /** The tenant's OIDC issuer. */
  issuer: string;
  apps: AppInfo[];
}

export interface AppInfo {
  id: number;
  name: string;
  /** The key of its settings in the config, such as `saml`. */
  type: AppTypeKey;
  /** The type's name for people, such as `OAuth 2.0`. */
  type_label: string;
}

/** An app as a config has it. */
export type AppInput = z.input<typeof appSchema>;

/** Any key may be left out, or be null to remove it. */
type Changes<T> = T extends unknown[]
  ? T
  : T extends object
    ? { [Key in keyof T]?: Changes<T[Key]> | null }
    : T;
export type AppChanges = Changes<Omit<AppInput, 'id'>>;

/** The answer to `POST /apps` and `PATCH /apps/<id>`. */
export interface SavedApp extends App {
  /** What the app's metadata asks for and the mock does not do. It is absent if there is nothing. */
  warnings?: string[];
}

/** What to copy into an app's own settings. */
export interface AppSetup extends Pick<AppInfo, 'id' | 'name'> {
  values: { label: string; value: string }[];
}

export interface SessionCookie {
  name: string;
  value: string;
  /** The tenant's origin, as in Playwright's `addCookies`. */
  url: string;
}

/** An entry of `GET /pushes`: a OneLogin Protect push that waits for an answer. */
export interface Push {
  user: string;
  device_id: number;
  sent_at: string;
}

/** The answer to each call under `/provisioning`. */
export interface ProvisioningTasks {
  tasks: ProvisioningTask[];
}

/** The body of any 4xx. */
export interface ControlError {
  error: string;
  /** A stable code, such as `unknown-user`. Match this, because the texts may be reworded. */
  reason?: string;
  cause: string;
  fix?: string;
}

/** What a SAML message says. None of it is verified. */
export interface SamlFacts {
  /** The local name of the root element, such as `AuthnRequest`. */
  root: string;
  issuer?: string;
  /** The NameID. */
  subject?: string;
  audience?: string;
  in_response_to?: string;
  /** The last part of the innermost status code, such as `NoPassive`. Absent if the outermost is Success. */
  error?: string;
  status_message?: string;
}

export type Decoded =
  | { kind: 'jwt'; name: string; header: Record<string, unknown>; payload: Record<string, unknown> }
  /** `xml` is indented for reading, so its signature does not verify. Malformed XML has no `saml`. */
  | { kind: 'xml'; name: string; xml: string; saml?: SamlFacts };

export interface Message {
  /** The name that an app type gives to a message of its own protocol. */
  label?: string;
  /** The parameters of the query, the fragment and the body, with passwords and secrets masked. */
  parameters: Record<string, unknown>;
  decoded: Decoded[];
}

/** A participant that has a lane in the diagram. */
export interface Party {
  /** Like a step's `from`, but an outside party's key includes its name: `app/Portal`, `outside/Okta`. */
  key: string;
  name: string;
  role: 'browser' | 'app' | 'api-client' | 'hub' | 'spoke' | 'idp' | 'outside' | 'mock';
  /** The OKLCH hue of a tenant's pages. */
  hue?: number;
}

/** `GET /trace/index`: which steps there are. A reset or a restart changes the epoch. */
export interface TraceIndex {
  epoch: string;
  ids: number[];
}

/** One request to the mock or from it, and its answer. */
export interface TraceStep {
  /** Ids rise in the order in which requests arrived. */
  id: number;
  at: string;
  channel: 'front' | 'back';
  /** `browser`, `app` for a program outside the mock, or a party of the mock: `idp/hub`, `sp/expenses`. */
  from: string;
  /** A party of the mock, or `outside`. */
  to: string;
  /** `author` is the outside app whose request the browser brings; `next` is where `location` leads. */
  parties: { from: Party; to: Party; author?: Party; next?: Party };
  /** The step that the caller was answering when it made this call. */
  during?: number;
  /** What the request's URL is for. Absent if the mock does not know the URL. */
  route?: StepRoute;
  method: string;
  url: string;
  /** 0 if an outside party gave no answer. */
  status: number;
  request: Message;
  /** `location` is where the answer sends the browser, by redirect or by form post. */
  response: Message & { location?: string };
  notes: Note[];
}

export type FaultFlow = 'code' | 'implicit' | 'sp-initiated' | 'idp-initiated';

/** An entry of `GET /faults`. */
export interface FaultInfo {
  name: string;
  /** `api` is OneLogin's REST API. Its faults have the step `api-call` and no flows. */
  protocol: 'oidc' | 'saml' | 'api';
  /** What the mock does. */
  description: string;
  /** What a correct app does, in words. */
  expected: string;
  /** A correct app refuses the message, accepts it, or may fail this time and works the next. */
  outcome: 'refuse' | 'accept' | 'recover';
  /** What a test does to meet the fault. `refresh` and `second-sign-in` follow a good sign-in. */
  step: 'sign-in' | 'second-sign-in' | 'userinfo' | 'refresh' | 'api-call';
  /** The flows in which a careful app has the outcome. The spec requires it, unless `optional_flows` has the flow too. */
  flows: readonly FaultFlow[];
  /** The flows in which the fault can fire and the spec leaves the check optional. They need not be in `flows`. */
  optional_flows: readonly FaultFlow[];
  /** The section that says what the app must do, such as "OpenID Connect Core §3.1.3.7". */
  spec: string;
  /**
   * Present if the message is valid and names someone else: the user's name with this text added. An app that signs
   * in under the longer name is correct, and one that signs in under the user's own name has failed, whatever
   * `optional_flows` says. A page that shows neither name proves nothing.
   */
  other_user_suffix?: string;
}

/** The answer to `POST /faults`, and an entry of `GET /faults/armed`. */
export interface ArmedFault {
  name: string;
  /** How many more messages the fault changes. */
  times: number;
  /** Without a tenant, the fault fires at any tenant, but not on a message to another tenant. */
  tenant?: string;
  app?: number;
  delay_ms?: number;
  /** Why the fault has not fired, as a sentence. `GET /faults/armed` gives it until the fault first fires. */
  unmet_reason?: string;
}

export interface TrustedIdpInfo extends TrustedIdpSwitches {
  id: string;
  name: string;
  protocol: 'saml' | 'oidc' | 'oauth';
  login_button: boolean;
}

export interface SampleHook {
  enabled: boolean;
  source: string;
}

/** The answer to `GET /lab`. */
export interface LabWorld {
  hubs: LabHub[];
  /** Where the trace stands. `epoch` changes at a reset or a restart, and `last` is a step id. */
  trace: { epoch: string; last: number };
}

/** A tenant as a place to sign in. */
export interface LabDirectory {
  key: string;
  name: string;
  one_click: boolean;
  users: LabUser[];
}

export interface LabHub extends LabDirectory {
  apps: LabApp[];
  /** An IdP outside the config has no `directory`. */
  idps: (TrustedIdpInfo & { directory?: LabDirectory })[];
  has_hook: boolean;
}

export interface LabApp extends AppInfo {
  /** The app's party key in the trace, if it is one of the mock's demo apps. */
  party?: string;
  /** The URLs at which the hub hands a user over to the app. */
  return_urls: string[];
  /** Set if opening the app starts a sign-in with no click. */
  behind_proxy?: boolean;
}

/** An entry of `GET /lab/scim-apps`. */
export interface LabScimApp extends Pick<App, 'id' | 'name' | 'roles'> {
  /** The SCIM base URL, with no trailing slash. */
  url: string;
  /** Whether the app refuses every call. Only the demo app Helpdesk has this switch. */
  down?: boolean;
  tenant: { key: string; name: string; roles: string[] };
  users: LabScimUser[];
}

export interface LabScimUser {
  id: number;
  username: string;
  roles: string[];
  status: string;
  /** Whether the user's roles grant the app. */
  granted: boolean;
}

/** The answer to `GET /lab/accounts`. The list may hold fewer than `total`. */
export interface LabAccounts {
  total: number;
  accounts: { username: string; active: boolean; groups: string[] }[];
}

/** What the trace calls the request by which the lab reads an app's accounts. */
export type LabListingLabel = 'List accounts for the lab';

export interface LabUser {
  username: string;
  email: string;
  /** Given only if the tenant has one-click sign-in, where the password is no secret. */
  password?: string;
  /** What sets this user's sign-in apart, such as `locked`. */
  remark?: string;
  /** Set if the sign-in goes on to ask for a second factor. */
  needs_mfa?: true;
  /** Whether the hub can tell this user's IdP from their email. */
  discoverable: boolean;
}
