import * as z from 'zod';
import { id, oneOf, text } from './values.ts';

export const AUTHENTICATOR = 'Google Authenticator';
export const SMS = 'OneLogin OTP SMS';
export const PROTECT = 'OneLogin Protect';
const SHORT_SMS = 'OneLogin SMS';

export const mfaDeviceSchema = z
  .strictObject({
    id: id.optional(),
    type: oneOf([AUTHENTICATOR, PROTECT, SMS, SHORT_SMS]).transform((type) =>
      type === SHORT_SMS ? SMS : type,
    ),
    secret: text
      .transform((secret) => secret.replace(/[ =]/g, '').toUpperCase())
      .refine((secret) => /^[A-Z2-7]{2,}$/.test(secret), 'is not base32: use A-Z and 2-7')
      .optional(),
  })
  .refine((device) => device.type !== AUTHENTICATOR || device.secret, 'needs a secret, in base32');

export type MfaDevice = z.output<typeof mfaDeviceSchema> & { id: number };

/** What the SAML assertion calls and the list of devices call a factor. The login API gives its `type`. */
export function deviceName({ type }: MfaDevice): string {
  return type === SMS ? SHORT_SMS : type;
}
