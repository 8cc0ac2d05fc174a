import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { readField } from '../../core/directory/users.ts';
import type { Tenant } from '../../core/directory/world.ts';
import { quote, quoteAll } from '../../formats/refusal.ts';
import {
  EMAIL_NAME_ID,
  ENCRYPTED_NAME_ID,
  NAME_ID_FORMATS,
  PERSISTENT_NAME_ID,
  TRANSIENT_NAME_ID,
  UNSPECIFIED_NAME_ID,
} from '../../formats/saml/names.ts';
import { StatusRefusal } from '../../formats/saml/status.ts';
import type { SignedIn } from '../../sign-in/browser-session.ts';
import type { SamlApp } from './addresses.ts';

export function defaultNameIdFormat(app: SamlApp): string {
  return app.saml.name_id_format ?? EMAIL_NAME_ID;
}

/** SAML core §3.4.1.1. An app with no name_id_format gets whichever well-known one it asks for. */
export function chooseNameIdFormat(app: SamlApp, requested = UNSPECIFIED_NAME_ID): string {
  const { name_id_format: fixed, encrypt_name_id: encrypts } = app.saml;
  const anyWillDo = requested === UNSPECIFIED_NAME_ID || (requested === ENCRYPTED_NAME_ID && encrypts);
  if (anyWillDo) return defaultNameIdFormat(app);
  const offered = fixed ? [fixed] : NAME_ID_FORMATS;
  if (offered.includes(requested)) return requested;
  throw new StatusRefusal(
    'InvalidNameIDPolicy',
    `The NameIDPolicy asks for ${quote(requested)}, and ${app.name} (app ${app.id}) gets ${quoteAll(offered)}.`,
    `Ask for such a format, or set the app's ${requested === ENCRYPTED_NAME_ID ? 'encrypt_name_id' : 'name_id_format'}.`,
  );
}

/** SAML core §8.3.7 and §8.3.8: persistent and transient ids are opaque, and differ between apps. */
export function nameIdFor(tenant: Tenant, app: SamlApp, format: string, { user, session }: SignedIn): string {
  const field = app.saml.name_id;
  if (format === TRANSIENT_NAME_ID) return `_${pseudonym(session.id, app.id)}`;
  if (!field)
    return format === PERSISTENT_NAME_ID ? pseudonym(tenant.key, app.saml.entity_id, user.id) : user.email;
  const [value] = [readField(user, field)].flat();
  if (value) return value;
  throw new StatusRefusal(
    'RequestDenied',
    `${app.name} (app ${app.id}) takes its NameID from ${quote(field)}, and ${user.username} has none.`,
    "Give the user that field, or change the app's name_id.",
  );
}

function pseudonym(...parts: (string | number)[]): string {
  return bytesToHex(sha256(utf8ToBytes(JSON.stringify(parts)))).slice(0, 40);
}
