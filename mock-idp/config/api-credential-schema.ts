import * as z from 'zod';
import { id, oneOf, secret, text } from './values.ts';

export const API_SCOPES = [
  'Authentication Only',
  'Read Users',
  'Manage Users',
  'Read All',
  'Manage All',
] as const;
export type ApiScope = (typeof API_SCOPES)[number];

export const apiCredentialSchema = z.strictObject({
  client_id: text,
  client_secret: secret,
  scope: oneOf(API_SCOPES).default('Manage All'),
  rate_limit: id.optional(),
});

export type ApiCredential = z.output<typeof apiCredentialSchema>;
