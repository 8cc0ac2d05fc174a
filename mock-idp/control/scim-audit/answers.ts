// The JSON of the calls under /scim-audit, and how both sides read a SCIM server's resources.
import type { UserInput } from '../../config/schema.ts';
import { isMapping, type Mapping } from '../../config/tree.ts';

export type Kind = 'Users' | 'Groups';

export const NAME_KEYS = { Users: 'userName', Groups: 'displayName' } as const;

/** A field of the throwaway user that holds a second name, which no account has. */
export const UNKNOWN_NAME_FIELD = 'custom_attributes.launchpath_audit_unknown';

export interface Throwaway {
  /** Random digits. The throwaway user's id, `userName` and role all hold them, which marks them as the audit's. */
  tag: string;
  /** The user whom the audit is to add. */
  user: UserInput & { id: number };
  /** The name by which the client looks the user up. */
  userName: string;
  unknownName: string;
  /** The rendered template. */
  body: Mapping;
  role: string;
  /** The SCIM server's whole base URL. */
  url: string;
}

/** The server's ids, as the client remembers them. */
export interface KnownIds {
  account?: string;
  group?: string;
}

export interface ScimAnswer {
  /** 0 if there was no answer that could be used. */
  status: number;
  body?: unknown;
  /** The call and its answer in a sentence, with the server's own words and no secret. */
  message: string;
}

export interface LeftBehind {
  kind: Kind;
  detail: string;
}

export function isThrowaway(tag: string, kind: Kind, resource: unknown): boolean {
  const name = isMapping(resource) && resource[NAME_KEYS[kind]];
  return typeof name === 'string' && name.includes(tag);
}

export const isOk = ({ status }: ScimAnswer): boolean => status >= 200 && status < 300;
