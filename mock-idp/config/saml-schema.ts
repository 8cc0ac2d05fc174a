import * as z from 'zod';
import { oneOf, text, url } from './values.ts';

export const samlSchema = z.strictObject({
  entity_id: text,
  acs_url: url,
  slo_url: url.optional(),
  sign: oneOf(['response', 'assertion', 'both']).default('response'),
  relay_state: text.optional(),
});

export type SamlSettings = z.output<typeof samlSchema>;
