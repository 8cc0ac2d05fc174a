/** What a party did while it answered, beyond what the wire shows. */
export type Note =
  | { kind: 'login-ui' }
  /** `asked` is true if the person had to choose the IdP, and false if the link named it. */
  | { kind: 'discovery'; way: string; idp: string; asked: boolean }
  | { kind: 'provisioned'; user: Record<string, unknown> }
  | { kind: 'signed-in'; user: string }
  | { kind: 'hook'; context: unknown; result?: unknown; logs: string[]; allowed: boolean; policy?: string }
  | { kind: 'fault'; name: string }
  /** A form from another site, which the browser is asked to post again with its cookies. */
  | { kind: 'resent' }
  | { kind: 'warning'; text: string }
  | { kind: 'refusal'; reason?: string; title: string; cause: string; fix?: string; code?: string };
