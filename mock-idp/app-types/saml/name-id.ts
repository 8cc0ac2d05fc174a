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
  return app.saml.name_id_format ?? app.saml.default_name_id_format ?? EMAIL_NAME_ID;
}

/** SAML core §3.4.1.1. An app with no name_id_format gets whichever well-known one it asks for. */
export function chooseNameIdFormat(app: SamlApp, requested = UNSPECIFIED_NAME_ID): string {
  const { name_id_format: fixed, encrypt_name_id: encrypts } = app.saml;
  const anyWillDo = requested === UNSPECIFIED_NAME_ID || (requested === ENCRYPTED_NAME_ID && encrypts);
  if (anyWillDo || app.saml.name_id_policy === 'ignore') return defaultNameIdFormat(app);
  const offered = fixed ? [fixed] : NAME_ID_FORMATS;
  if (offered.includes(requested)) return requested;
  const given = fixed ? `has the name_id_format ${quote(fixed)}` : `gets one of ${quoteAll(offered)}`;
  const setting =
    requested === ENCRYPTED_NAME_ID
      ? "set the app's encrypt_name_id"
      : `${fixed ? 'change' : 'set'} the app's name_id_format to ${quote(requested)}`;
  throw new StatusRefusal(
    'InvalidNameIDPolicy',
    `The NameIDPolicy asks for ${quote(requested)}, and ${app.name} (app ${app.id}) ${given}.`,
    `Make the two agree: have the app ask for ${quote(defaultNameIdFormat(app))}, or ${setting}. Or set name_id_policy: ignore, and the app gets its own format whatever it asks for.`,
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
