/** The code of one of Node's errors, or else ''. Under Jest, those errors are not instances of the global `Error`. */
export function codeOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : '';
}

/** `fetch` throws one general error, whose cause says what went wrong. */
export function causeOf(error: unknown): unknown {
  return error instanceof Error ? (error.cause ?? error) : error;
}

export function isUntrustedCertificate(error: unknown): boolean {
  return /SELF_SIGNED|UNABLE_TO_/.test(codeOf(error));
}
