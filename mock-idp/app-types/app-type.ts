import type { App } from '../config/schema.ts';
import type { Session } from '../core/directory/sessions.ts';
import type { Tenant } from '../core/directory/world.ts';
import type { Route, TenantContext } from '../core/http/context.ts';
import type { SignedIn } from '../sign-in/browser-session.ts';

/** Everything that the rest of the mock knows about one type of app. `A` is an app of that type. */
export interface AppType<A extends App = App> {
  /** The type's name in the portal. */
  label: string;
  connector: Connector;
  /** The endpoints that each tenant serves for this type. */
  routes: Route[];
  /** Opens the app for a signed-in user who is granted it. */
  launch(
    context: TenantContext,
    app: A,
    signedIn: SignedIn,
    relayState?: string,
  ): Response | Promise<Response>;
  urls(app: A, tenant: Tenant): AppUrls;
  setupValues(context: TenantContext, app: A): SetupValues | Promise<SetupValues>;
  /** What `GET /api/2/apps/:id` shows of the app's settings. */
  apiSettings?(context: TenantContext, app: A): ApiSettings | Promise<ApiSettings>;
  /** Runs after the tenant's own sign-out. It returns a response if the browser has to tell the apps. */
  afterSignOut?(context: TenantContext, ended: Session | undefined): Promise<Response | undefined>;
  /** Set where only the app can start a sign-in, so that a launch needs the app's `start` URL. */
  startsAtApp?: boolean;
  /** Set where the tenant's proxy guards the app, so that opening the app starts a sign-in with no click. */
  behindProxy?: boolean;
  /** Set where the app is only a link, and nobody signs in to it. */
  onlyLinks?: boolean;
  /** The parameters that carry plain XML, which the trace indents. */
  xmlParameters?: string[];
  /** Names a message of this type's protocol in the trace. It returns undefined for any other message. */
  nameMessage?(parameter: (name: string) => string | undefined): string | undefined;
}

/** How OneLogin's API describes the type. Ids from 900001 up are the mock's own. */
export interface Connector {
  id: number;
  authMethod: number;
  description: string;
}

/** An app's URLs as the config has them, so each may be a path on the mock. */
export interface AppUrls {
  /** The page that opens the app or starts its sign-in. */
  start?: string;
  /** Where the tenant sends a signed-in user. The first is the default. */
  returns: string[];
  /** Where the tenant sends logout messages, or a user who has signed out. */
  logouts?: string[];
}

/** The values that /setup offers to copy into the app's own settings, by their labels. */
export type SetupValues = Record<string, string | undefined>;

export type ApiSettings = Record<'parameters' | 'configuration' | 'sso', object>;
