import type { Refusal } from '../../formats/refusal.ts';
import type { TenantView } from '../directory/tenant-view.ts';
import type { Runtime } from '../runtime.ts';
import type { PartyView } from '../sandbox/table.ts';
import type { RoutePurpose, Step } from '../sandbox/trace.ts';

/** One request, parsed, with the sandbox that it works on. */
export interface Context extends PartyView {
  runtime: Runtime;
  request: Request;
  url: URL;
  /** The URL's path, under the party's base. */
  path: string;
  /** The route's `:name` segments. */
  segments: Record<string, string | undefined>;
  bytes: Uint8Array<ArrayBuffer>;
  /** The body, decoded as UTF-8. */
  body: string;
  /** The body's fields if it is a form, else none. */
  form: URLSearchParams;
  /** The mock's public root, with no trailing slash. */
  root: string;
  /** The public URL of the tenant or app that answers, with no trailing slash. */
  base: string;
  /** The origin that was called, if that is a host which all tenants share. `base` is then still the tenant's own. */
  sharedOrigin?: string;
  /** The name and colour that this party's pages show. */
  brand: Brand;
  /** Headers for whichever response is sent, such as cookies. */
  headers: [name: string, value: string][];
  /** This request in the trace. */
  step: Step;
  /** A back-channel call, to another party of the mock or to an outside one. */
  fetch(url: string, init?: RequestInit): Promise<Response>;
  /** The same call, made by the party of another context. */
  fetchAs(caller: Context, url: string, init?: RequestInit): Promise<Response>;
  /** Set by `callGuarded` on the context that makes its call. `amend` sees the step before it is recorded. */
  guard?: { amend(step: Step): void; maxAnswerMb: number };
}

export interface Brand {
  name: string;
  kind: string;
  colour: number;
}

export interface TenantContext extends Context, TenantView {}

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export interface Route<C extends Context = TenantContext> {
  methods: Method[];
  /** The path under the party's base URL. `:name` matches one segment, and a final `*` matches the rest. */
  path: string;
  /** What the trace calls a request to this route, such as `Signing keys (JWKS)`. */
  label?: string;
  purpose?: RoutePurpose;
  /** Called by a program rather than visited by a person. */
  backChannel?: boolean;
  /** Open to scripts of any origin, refusals included. */
  cors?: boolean;
  /** Answers OPTIONS, for a route that is open to some origins only. */
  preflight?(context: C): Response;
  /** Set this if the route handles a form from another site itself, so that `answer` does not resend it. */
  ownCrossSitePost?: boolean;
  /** Set this if the route works even when the request names a sandbox that does not exist. */
  anySandbox?: boolean;
  resolve(context: C): Response | Promise<Response>;
  /** Writes a refusal in the protocol's own format. The default is a page, or JSON for a back-channel route. */
  refuse?(context: C, refusal: Refusal): Response;
}

/** The request's parameters: a POST's form, else the query. */
export function parametersOf(context: Context): URLSearchParams {
  return context.request.method === 'POST' ? context.form : context.url.searchParams;
}
