// Version 1 of the API, and /auth, wrap every answer in a status envelope.
import type { Context, Method, Route } from '../core/http/context.ts';
import { json } from '../core/http/replies.ts';
import { Refusal, type RefusalDetails } from '../formats/refusal.ts';

export const NO_ROUTE = 'No Route Exists';

const ERROR_TYPES: Record<number, string | undefined> = {
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'not found',
  429: 'Too Many Requests',
  500: 'internal server error',
};

interface Extras {
  message?: string;
  type?: 'success' | 'pending';
  pagination?: object;
}

/** A field of the wrong type. Version 1 then gives an object as the `message`. */
export class InvalidAttribute extends Refusal {
  readonly attribute: string;

  constructor(attribute: string, details: RefusalDetails) {
    super(details);
    this.attribute = attribute;
  }
}

export const isV1 = ({ path }: { path: string }): boolean => path.startsWith('/api/1/');

/** If `data` is left out, the answer holds only the status. */
export function v1Success(context: Context, data?: unknown, extras: Extras = {}): Response {
  const { message = 'Success', type = 'success', pagination } = extras;
  return json(context, { status: { error: false, code: 200, type, message }, pagination, data });
}

export function refuseV1(context: Context, refusal: Refusal): Response {
  const { status, title } = refusal;
  const text =
    refusal instanceof InvalidAttribute ? { attribute: refusal.attribute, description: title } : title;
  // OneLogin has no 405: it treats a wrong method as an unknown route.
  const [code, message] = status === 405 ? [404, NO_ROUTE] : [status, text];
  const type = ERROR_TYPES[code] ?? 'bad request';
  return json(context, { status: { error: true, code, type, message } }, code);
}

export function v1Route(method: Method, path: string, resolve: Route['resolve']): Route {
  return { methods: [method], path, backChannel: true, resolve, refuse: refuseV1 };
}
