export interface RefusalDetails {
  /** A stable code for programs, such as `saml-wrong-audience`. The texts may be reworded, and this may not. */
  reason: string;
  /** The HTTP status; 400 unless given. */
  status?: number;
  /** A short text. Where OneLogin's own text is known, it is this. */
  title: string;
  /** What was received, and what was expected. */
  cause: string;
  /** What to change. */
  fix?: string;
  /** The protocol's own error code, such as `invalid_grant`. */
  code?: string;
  /** A form of the portal's /setup page that mends the cause. */
  setup?: SetupLink;
}

export interface SetupLink {
  label: string;
  /** What the form is filled in with. */
  query: Record<string, string | null>;
}

/** What every failed check throws. The dispatcher turns it into a response, a trace note and a log line. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  override readonly cause: string;
  readonly reason: string;
  readonly status: number;
  readonly title: string;
  readonly fix: string | undefined;
  readonly code: string | undefined;
  readonly setup: SetupLink | undefined;

  constructor({ reason, status = 400, title, cause, fix, code, setup }: RefusalDetails) {
    super(`${title}: ${cause}`);
    this.reason = reason;
    this.status = status;
    this.title = title;
    this.cause = cause;
    this.fix = fix;
    this.code = code;
    this.setup = setup;
  }
}

/** Formats a received value for an error message: quoted, on one line, and cut short if it is long. */
export function quote(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  const text = oneLine(JSON.stringify(value));
  return text.length > 400 ? `${text.slice(0, 400)}…` : text;
}

/** Replaces line breaks and terminal control characters with spaces. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');
}

export function quoteAll(values: Iterable<unknown>): string {
  const all = [...values];
  const more = all.length > 20 ? ` and ${all.length - 20} more` : '';
  return all.length === 0 ? 'none' : all.slice(0, 20).map(quote).join(', ') + more;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
