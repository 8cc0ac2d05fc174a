import * as z from 'zod';
import { hasNoCredentials, webUrl } from './app-types/web-url.ts';
import { requestHeaders } from './request-headers.ts';
import { oneOf } from './values.ts';

export const webhookSchema = z.strictObject({
  url: webUrl
    .refine(hasNoCredentials, 'must have no password: send an Authorization header with "headers"')
    .describe('Where each batch of events is posted.'),
  format: oneOf(['json-array', 'ndjson']).default('json-array').describe('How a batch is written.'),
  headers: requestHeaders.describe('Headers for each request, such as a shared secret.'),
});

export type Webhook = z.output<typeof webhookSchema>;
