import * as z from 'zod';
import { headerName } from '../request-headers.ts';
import { userField } from '../user-schema.ts';
import { webUrl } from './web-url.ts';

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
