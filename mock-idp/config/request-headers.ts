// Headers that the config adds to a request which the mock sends.
import * as z from 'zod';
import { text } from './values.ts';

export const headerName = text
  .regex(/^[\w!#$%&'*+.^`|~-]+$/, 'is not a header name, such as X-Remote-User')
  .refine(
    (name) => !/^(host|connection|content-length|transfer-encoding|upgrade|expect|keep-alive)$/i.test(name),
    'belongs to HTTP itself: choose a name such as X-Remote-User',
  );

export const headerValue = text.regex(/^[ -~]*$/, 'cannot go in a header: use printable ASCII on one line');

export const requestHeaders = z.record(headerName, headerValue).default({});
