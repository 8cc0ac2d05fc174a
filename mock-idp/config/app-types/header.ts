import * as z from 'zod';
import { userField } from '../user-schema.ts';
import { text } from '../values.ts';
import { webUrl } from './web-url.ts';

const headerName = text
  .regex(/^[\w!#$%&'*+.^`|~-]+$/, 'is not a header name, such as X-Remote-User')
  .refine(
    (name) => !/^(host|connection|content-length|transfer-encoding|upgrade|expect|keep-alive)$/i.test(name),
    'belongs to HTTP itself: choose a name such as X-Remote-User',
  );

export const headerSchema = z
  .strictObject({
    upstream_url: webUrl
      .refine((value) => !/[?#]/.test(value), 'must have no query and no fragment')
      .describe('Where the proxy sends requests.'),
    headers: z
      .record(headerName, userField)
      .default({ 'X-Remote-User': 'email' })
      .describe('The user field for each header name.'),
  })
  .describe('An app behind a proxy that adds identity headers.');
