// The values that several app types show on /setup and in the API.
import { sha1 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { SamlAttribute } from '../config/app-types/saml-attributes.ts';
import type { TenantContext } from '../core/http/context.ts';
import { signingKey } from '../core/keys/tenant-keys.ts';
import { fromBase64 } from '../formats/base64.ts';
import { bodyOf } from '../formats/pem.ts';
import type { SetupValues } from './app-type.ts';

export async function certificateValues(context: TenantContext): Promise<SetupValues> {
  const { certificate } = await signingKey(context);
  const der = fromBase64(bodyOf(certificate));
  const fingerprint = (digest: Uint8Array): string =>
    bytesToHex(digest)
      .toUpperCase()
      .replace(/..(?!$)/g, '$&:');
  return {
    'Fingerprint (SHA-1)': fingerprint(sha1(der)),
    'Fingerprint (SHA-256)': fingerprint(sha256(der)),
    Certificate: certificate.trim(),
  };
}

/** A mapping from names to user fields or constants, as the API lists an app's parameters. */
export function apiParameters(mapping: Record<string, SamlAttribute>): object {
  return Object.fromEntries(
    Object.entries(mapping).map(([name, source], index) => [
      name,
      { id: index + 1, label: name, ...apiSource(source) },
    ]),
  );
}

function apiSource(source: SamlAttribute): object {
  if (typeof source === 'string') return { user_attribute_mappings: source };
  if (source.field) return apiSource(source.field);
  return { user_attribute_mappings: '_macro_', user_attribute_macros: source.value };
}
