// Version 2 of the API answers with plain JSON, without the status envelope of version 1.
import type { Context, Method, Route } from '../core/http/context.ts';
import { json } from '../core/http/replies.ts';
import { Refusal, type RefusalDetails } from '../formats/refusal.ts';
import { NO_ROUTE } from './envelope.ts';
import { INVALID_TOKEN } from './require-scope.ts';

export const NOT_FOUND = 'The resource with the given id could not be found';

const ERROR_NAMES: Record<number, string | undefined> = {
  401: 'UnauthorizedError',
  403: 'ForbiddenError',
  404: 'NotFoundError',
  409: 'ConflictError',
  413: 'PayloadTooLargeError',
  422: 'UnprocessableEntityError',
  429: 'TooManyRequestsError',
  500: 'InternalServerError',
};

interface ErrorBody {
  message: string;
  statusCode: number;
  name: string;
  field?: string;
}

/** A query that names fields which the resource lacks. Version 2 gives them back in `field`. */
export class UnknownFields extends Refusal {
  readonly fields: string[];

  constructor(fields: string[], details: RefusalDetails) {
    super(details);
    this.fields = fields;
  }
}

export function v2Error(refusal: Refusal): ErrorBody {
  const { status, title, code } = refusal;
  const [statusCode, message] = status === 405 ? [404, NO_ROUTE] : [status, title];
  const name = ERROR_NAMES[statusCode] ?? 'BadRequestError';
  if (code === INVALID_TOKEN) return { message: 'Unauthorized', statusCode: 401, name: 'UnauthorizedError' };
  if (refusal instanceof UnknownFields)
    return { message, statusCode, name: 'UnprocessableEntityFieldError', field: refusal.fields.join(', ') };
  return { message, statusCode, name };
}

export function refuseV2(context: Context, refusal: Refusal): Response {
  const error = v2Error(refusal);
  return json(context, error, error.statusCode);
}

/** The Smart Hooks API leaves out `statusCode`, and has its own text for a bad token. */
export function refuseHooks(context: Context, refusal: Refusal): Response {
  const { name, message, statusCode } = v2Error(refusal);
  const text = refusal.code === INVALID_TOKEN ? 'The request requires user authentication.' : message;
  return json(context, { name, message: text }, statusCode);
}

export function v2Route(
  method: Method,
  path: string,
  resolve: Route['resolve'],
  refuse: Route['refuse'] = refuseV2,
): Route {
  return { methods: [method], path, backChannel: true, resolve, refuse };
}
