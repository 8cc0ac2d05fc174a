import { isObject, isOptionalText, isText } from './json.ts';

/** The values in the authorization URL that tie the response to the request. */
export interface SentValues {
  state: string;
  nonce: string;
  codeChallenge?: string;
}

export type CheckName =
  | 'state'
  | 'no-error'
  | 'discovery'
  | 'response-issuer'
  | 'code-verifier'
  | 'fragment'
  | 'token-type'
  | 'signature'
  | 'subject'
  | 'issuer'
  | 'audience'
  | 'authorized-party'
  | 'lifetime'
  | 'just-issued'
  | 'nonce'
  | 'access-token-hash'
  | 'userinfo-subject';

export interface PassedCheck {
  name: CheckName;
  /** The value that passed, where it is worth showing. It is never a token or the verifier. */
  value?: string;
}

/** The code that makes a check calls this function once the check has passed. */
export type ReportCheck = (name: CheckName, value?: string) => void;

/** What happened before the browser left for the provider. */
export interface RedirectHistory {
  sent: SentValues;
  /** The types of the Redux actions, in order. */
  actionsBeforeRedirect: string[];
}

/** What happened during one sign-in. It is only for display: no decision depends on it. */
export interface SignInHistory extends RedirectHistory {
  actionsAfterRedirect: string[];
  checks: PassedCheck[];
}

export function isRedirectHistory(value: unknown): value is RedirectHistory {
  return (
    isObject(value) &&
    isObject(value.sent) &&
    [value.sent.state, value.sent.nonce].every(isText) &&
    isOptionalText(value.sent.codeChallenge) &&
    isListOf(value.actionsBeforeRedirect, isText)
  );
}

export function isSignInHistory(value: unknown): value is SignInHistory {
  return (
    isObject(value) &&
    isRedirectHistory(value) &&
    isListOf(value.actionsAfterRedirect, isText) &&
    isListOf(value.checks, (check) => isObject(check) && isText(check.name) && isOptionalText(check.value))
  );
}

function isListOf(value: unknown, isItem: (item: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every(isItem);
}
