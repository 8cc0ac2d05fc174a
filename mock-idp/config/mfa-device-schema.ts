import * as z from 'zod';
import { id, oneOf, text } from './values.ts';

export const AUTHENTICATOR = 'Google Authenticator';
export const SMS = 'OneLogin OTP SMS';

export const mfaDeviceSchema = z
  .strictObject({
    id: id.optional(),
    type: oneOf([AUTHENTICATOR, SMS]),
    secret: text
      .transform((secret) => secret.replace(/[ =]/g, '').toUpperCase())
      .refine((secret) => /^[A-Z2-7]{2,}$/.test(secret), 'is not base32: use A-Z and 2-7')
      .optional(),
  })
  .refine((device) => device.type === SMS || device.secret, 'needs a secret, in base32');

export type MfaDevice = z.output<typeof mfaDeviceSchema> & { id: number };
