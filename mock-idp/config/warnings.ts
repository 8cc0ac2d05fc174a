// Finds what a valid config holds and the mock ignores.
import { idpMetadataWarnings, spMetadataWarnings } from './app-types/saml-metadata-warnings.ts';
import type { Problem } from './problems.ts';
import { type Mapping, mappingsAt } from './tree.ts';

/** Gives one message for each thing to warn about. If the key names a file, `text` is the file's content. */
type Check = (text: string, siblings: Mapping) => string[];

/** Each row gives a path under a tenant, a key there, and the check of that key's text. */
const CHECKS: [string[], string, Check][] = [
  [['apps', '*', 'saml'], 'metadata', spMetadataWarnings],
  [['trusted_idps', '*'], 'metadata', idpMetadataWarnings],
];

/** Takes a tidied config that has passed the schema, so a check can rely on a valid value. */
export function findWarnings(draft: unknown): Problem[] {
  return CHECKS.flatMap(([pattern, key, check]) =>
    [...mappingsAt(draft, ['tenants', '*', ...pattern])].flatMap(([mapping, at]) => {
      const text = mapping[key];
      return typeof text === 'string'
        ? check(text, mapping).map((message) => ({ path: [...at, key], message }))
        : [];
    }),
  );
}
