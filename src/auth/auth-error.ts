export type FailureCode =
  | 'bad-config'
  | 'insecure-context'
  | 'storage-unavailable'
  | 'provider-unavailable'
  | 'provider-refused'
  | 'bad-response'
  | 'no-response'
  | 'unknown-state'
  | 'invalid-token'
  | 'clock'
  | 'session-ended'
  | 'unexpected';

/** An error as plain data, because the store holds only serialisable values. */
export interface Failure {
  code: FailureCode;
  message: string;
}

export class AuthError extends Error {
  override readonly name = 'AuthError';
  readonly code: FailureCode;

  constructor(code: FailureCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toFailure(error: unknown): Failure {
  return { code: error instanceof AuthError ? error.code : 'unexpected', message: messageOf(error) };
}

/** An OAuth error response (RFC 6749 §4.1.2.1 and §5.2). */
export function providerError(error: string, description?: string | null): AuthError {
  const isTemporary = ['server_error', 'temporarily_unavailable', 'too_many_requests', 'slow_down'].includes(
    error,
  );
  return new AuthError(
    isTemporary ? 'provider-unavailable' : 'provider-refused',
    `The provider answered ${error}${description ? `: ${description}` : '.'}`,
  );
}
